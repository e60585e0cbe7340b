package dev.modus.e2e.generated;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The build context and the base images that a batch of recipes share. */
public final class Fixtures {
    static final String DEFAULT_PATH = "PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";
    static final ObjectMapper JSON = new ObjectMapper();

    /** The capability {@code cap_net_raw=ep}, as the kernel stores it. */
    private static final String RAW_SOCKETS = "\1\0\0\2\0\40" + "\0".repeat(14);

    /** The group of {@code app} has another number than the user, and {@code app} is in a second group. */
    private static final List<Node> ACCOUNTS = List.of(
            Node.ofRoot("/etc", Node.DIRECTORY, 0755, ""),
            Node.ofRoot("/etc/group", Node.FILE, 0644, "root:x:0:\napp:x:1001:\nstaff:x:50:app\n"),
            Node.ofRoot(
                    "/etc/passwd", Node.FILE, 0644, "root:x:0:0::/root:/bin/sh\napp:x:1000:1001::/home/app:/bin/sh\n"),
            Node.ofRoot("/home", Node.DIRECTORY, 0755, ""),
            new Node("/home/app", Node.DIRECTORY, 0750, 1000, 1001, "", Map.of()),
            new Node("/ping", Node.FILE, 0755, 0, 0, "ping", Map.of(Node.CAPABILITIES, RAW_SOCKETS)),
            new Node("/shared", Node.DIRECTORY, 02775, 1000, 50, "", Map.of()),
            Node.ofRoot("/tmp", Node.DIRECTORY, 01777, ""));

    private final List<Node> context;
    private final List<BaseFixture> bases = new ArrayList<>();

    /**
     * Makes the fixtures of a seed.
     *
     * @param repository where the bases will be pushed
     * @param busybox a static BusyBox, for the bases that can run commands
     */
    public Fixtures(long seed, String repository, byte[] busybox) {
        Dice dice = new Dice(seed);
        // A context with a name that is not UTF-8 is refused as a whole, so only the bases have those.
        context = AwkwardTree.generate(dice, "/src", 28, false);
        String prefix = repository + ":" + seed;
        List<Node> shell = shell(new String(busybox, ISO_8859_1));
        bases.add(base(dice, prefix + "-data", List.of(ACCOUNTS), "", ""));
        bases.add(base(dice, prefix + "-shell", List.of(shell, ACCOUNTS), "", ""));
        bases.add(base(dice, prefix + "-user", List.of(shell, ACCOUNTS), "app", "/home/app"));
    }

    /** A process of a user with a lone number has its account's group, or 0. A {@code WORKDIR} must be told so. */
    static String withGroupOfProcess(String user) {
        return user.equals("1000") ? "1000:1001" : user.matches("\\d+") ? user + ":0" : user;
    }

    private static List<Node> shell(String busybox) {
        List<Node> nodes = new ArrayList<>();
        for (String directory : List.of("/bin", "/dev", "/proc", "/sys")) {
            nodes.add(Node.ofRoot(directory, Node.DIRECTORY, 0755, ""));
        }
        nodes.add(Node.ofRoot("/bin/busybox", Node.FILE, 0755, busybox));
        for (String name : "cat chmod chown cp env id ln ls mkdir mkfifo mv readlink rm sh stat touch".split(" ", -1)) {
            nodes.add(Node.ofRoot("/bin/" + name, Node.SYMLINK, 0777, "busybox"));
        }
        return nodes;
    }

    /** Puts an awkward tree on the given layers, and then a layer that deletes from it. */
    private static BaseFixture base(Dice dice, String reference, List<List<Node>> below, String user, String workdir) {
        List<Node> tree = AwkwardTree.generate(dice, "/t", 24, true);
        List<Node> deletable =
                tree.stream().filter(node -> node.parent().equals("/t")).toList();
        Node deleted = dice.pick(deletable);
        List<List<Node>> layers = new ArrayList<>(below);
        layers.add(tree);
        layers.add(List.of(tree.get(0), Node.ofRoot("/t/.wh." + deleted.name(), Node.FILE, 0, "")));
        List<Node> left = tree.stream()
                .filter(node -> !(node.path() + "/").startsWith(deleted.path() + "/"))
                .toList();
        return new BaseFixture(reference, layers, left, user, workdir);
    }

    List<Node> context() {
        return context;
    }

    List<BaseFixture> bases() {
        return bases;
    }

    public List<String> references() {
        return bases.stream().map(BaseFixture::reference).toList();
    }

    /** The build context, for {@code tar} to unpack. */
    public byte[] contextArchive() {
        return RawTar.write(context).getBytes(ISO_8859_1);
    }

    /** The bases, for {@code docker load}. */
    public byte[] basesArchive(String architecture) {
        Map<String, String> files = new LinkedHashMap<>();
        List<Object> manifest = new ArrayList<>();
        for (BaseFixture base : bases) {
            List<String> layers = base.layers().stream()
                    .map(layer -> store(RawTar.write(layer), files))
                    .toList();
            List<String> ids = layers.stream().map(hex -> "sha256:" + hex).toList();
            Map<String, Object> config = new TreeMap<>(Map.of("os", "linux", "architecture", architecture));
            config.put("rootfs", Map.of("type", "layers", "diff_ids", ids));
            config.put(
                    "history",
                    layers.stream()
                            .map(layer -> Map.of("created_by", "fixture"))
                            .toList());
            config.put(
                    "config",
                    Map.of(
                            "Env", List.of(DEFAULT_PATH, "A=base"),
                            "Cmd", List.of("sh"),
                            "User", base.user(),
                            "WorkingDir", base.workdir()));
            manifest.add(Map.of(
                    "Config", store(json(config), files), "Layers", layers, "RepoTags", List.of(base.reference())));
        }
        files.put("manifest.json", json(manifest));
        return RawTar.write(files.entrySet().stream()
                        .map(file -> Node.ofRoot("/" + file.getKey(), Node.FILE, 0644, file.getValue()))
                        .toList())
                .getBytes(ISO_8859_1);
    }

    /** Adds a file under its digest, and returns that. */
    private static String store(String bytes, Map<String, String> files) {
        try {
            String hex = HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(bytes.getBytes(ISO_8859_1)));
            files.put(hex, bytes);
            return hex;
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError(e);
        }
    }

    static String json(Object value) {
        return JSON.valueToTree(value).toString();
    }

    /** Lists the awkward files, for a reader who looks into a failure. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder("the context:\n" + Listing.ofFiles(List.of(context)));
        for (BaseFixture base : bases) {
            List<List<Node>> layers = base.layers();
            text.append("\n" + base.reference() + ":\n")
                    .append(Listing.ofFiles(layers.subList(layers.size() - 2, layers.size())));
        }
        return text.toString();
    }
}
