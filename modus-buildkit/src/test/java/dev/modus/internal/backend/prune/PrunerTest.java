package dev.modus.internal.backend.prune;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.internal.files.usage.CacheItem;
import dev.modus.internal.files.usage.UsageLog;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Index;
import dev.modus.internal.image.oci.Manifest;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.source.Diagnostic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The store is written without a usage log unless a test says otherwise, as older releases and other tools write it. */
class PrunerTest {
    private static final PrunePolicy ALL = new PrunePolicy(null, null, false);

    @TempDir
    Path home;

    private final List<Diagnostic> messages = new ArrayList<>();
    private OciLayout store;
    private UsageLog usage;

    @BeforeEach
    void openStore() throws IOException {
        store = new OciLayout(home.resolve("data/modus/store"));
        usage = new UsageLog(home.resolve("data/modus"));
    }

    @Test
    void keepsAllThatATaggedIndexLeadsTo() throws Exception {
        Descriptor layer = blob("layer", 9);
        Descriptor statement = blob("statement", 9);
        Descriptor image = manifest(layer);
        Descriptor attestation = manifest(statement);
        Descriptor inner = index(image, attestation);
        store.tag(Map.of("app", index(inner)));
        Descriptor stale = blob("stale", 9);
        Descriptor staleImage = manifest(layer, stale);

        PruneResult dry = prune(new PrunePolicy(null, null, true));
        assertThat(List.of(stale, staleImage)).allMatch(store::has);
        PruneResult real = prune(ALL);

        assertThat(names(real.removed())).containsExactlyInAnyOrder(name(stale), name(staleImage));
        assertThat(names(dry.removed())).isEqualTo(names(real.removed()));
        assertThat(List.of(stale, staleImage)).noneMatch(store::has);
        assertThat(List.of(layer, statement, image, attestation, inner)).allMatch(store::has);
    }

    @Test
    void removesNothingIfATaggedDocumentCannotBeRead() throws Exception {
        Descriptor layer = blob("layer", 9);
        Descriptor image = manifest(layer);
        store.tag(Map.of("app:1", index(image)));
        Path log = file("cache/modus/logs/old.log", 9);
        Path index = store.root().resolve("index.json");

        Files.writeString(store.file(image), Files.readString(store.file(image)).replace("layers", "layerz"));
        assertThatThrownBy(() -> prune(ALL)).hasMessageContainingAll("app:1", "does not have its digest");
        Files.delete(store.file(image));
        assertThatThrownBy(() -> prune(ALL)).hasMessageContainingAll("app:1", "is missing");
        Files.writeString(index, "{}");
        assertThatThrownBy(() -> prune(ALL)).hasMessageContaining("no list of manifests");
        Files.delete(index);
        assertThatThrownBy(() -> prune(ALL)).hasMessageContaining("index.json");

        assertThat(store.has(layer)).isTrue();
        assertThat(log).exists();
    }

    @Test
    void keepsTheNotesOfAStoreWhoseDiskIsNotMounted() throws Exception {
        Path note = file("data/modus/notes-v1/" + "a".repeat(64), 9);
        Path disk = home.resolve("disk");
        Files.createSymbolicLink(store.root(), disk);

        prune(ALL);
        assertThat(note).exists();

        new OciLayout(disk).tag(Map.of());
        prune(ALL);
        assertThat(note).doesNotExist();
    }

    @Test
    void goesByTheLastUseForAgeAndSize() throws Exception {
        Descriptor oldest = blob("1234", 30);
        Descriptor old = blob("2345", 20);
        Descriptor newer = blob("3456", 5);
        Descriptor usedAgain = blob("4567", 40);
        usage.mark(name(usedAgain));

        assertThat(names(prune(new PrunePolicy(Duration.ofDays(25), null, true)).removed()))
                .containsExactly(name(oldest));
        assertThat(names(prune(new PrunePolicy(Duration.ofDays(25), 8L, true)).removed()))
                .containsExactly(name(old), name(oldest));
        assertThat(names(prune(new PrunePolicy(null, 7L, false)).removed()))
                .containsExactly(name(newer), name(old), name(oldest));
    }

    @Test
    void touchesNothingThatIsNotOurs() throws Exception {
        blob("stale", 9);
        String hex = "a".repeat(64);
        List<Path> kept = List.of(
                file("outside/sha256-" + hex, 9),
                file("data/modus/store/blobs/sha256/README", 9),
                file("data/modus/store/mine", 9),
                file("cache/modus/cds/archive", 9),
                file("cache/modus/git-v1/mine/file", 9),
                file("cache/modus/notes-v2/" + hex, 9));
        List<Path> removed = List.of(
                file("cache/modus/git-v1/" + hex + "/file", 9),
                file("cache/modus/notes-v1/" + hex, 9),
                file("cache/modus/logs/a/b.log", 9),
                file("cache/modus/records/r", 9),
                file("cache/modus/file-digests/d", 9),
                file("data/modus/store/.modus-tmp-elsewhere-1-abc", 9));
        for (String link :
                List.of("downloads-v1", "logs/link", "git-v1/" + hex + "/link", "git-v1/" + "b".repeat(40))) {
            Files.createSymbolicLink(home.resolve("cache/modus").resolve(link), home.resolve("outside"));
        }
        age(home.resolve("cache/modus/git-v1/" + hex), 9);

        prune(ALL);

        assertThat(kept).allMatch(Files::exists);
        assertThat(removed).noneMatch(Files::exists);
        assertThat(messages).singleElement().asString().contains("downloads-v1 is a link");
    }

    @Test
    void sparesWhatARunningBuildHasMarked() throws Exception {
        Descriptor used = blob("used", 9);
        Descriptor stale = blob("stale", 9);
        try (TempPath lease = usage.lease();
                TempPath writing = TempPath.in(store.root())) {
            assertThat(lease.path()).exists();
            Files.createFile(writing.path());
            usage.mark(name(used));

            assertThat(names(prune(ALL).removed())).containsExactly(name(stale));
        }
        assertThat(names(prune(ALL).removed())).containsExactly(name(used));
    }

    @Test
    void aMarkThatComesAfterTheListingStopsTheRemoval() throws IOException {
        Instant start = Instant.now().plusSeconds(60);
        usage.mark("blob-a");

        assertThat(usage.removeIfUnused("blob-a", null, start, () -> true)).isFalse();
        assertThat(usage.removeIfUnused("blob-a", Instant.EPOCH, start, () -> true))
                .isFalse();
        assertThat(usage.removeIfUnused("blob-a", usage.marks().get("blob-a"), start, () -> true))
                .isTrue();
        assertThat(usage.marks()).isEmpty();
    }

    @Test
    void leavesTheStoreToABuildThatMarksNothing() throws Exception {
        Descriptor reused = blob("reused", 9);
        try (TempPath writing = TempPath.in(Files.createDirectories(home.resolve("cache/modus/downloads-v1")))) {
            Files.createFile(writing.path());
            assertThat(prune(ALL).removed()).isEmpty();
        }
        age(store.root().resolve("index.json"), 1);
        Descriptor fresh = blob("fresh", 0);
        assertThat(prune(ALL).removed()).isEmpty();
        assertThat(messages).hasSize(2);

        store.tag(Map.of("other", manifest()));
        age(store.root().resolve("index.json"), -1);
        PruneResult result = prune(ALL);
        assertThat(names(result.removed())).containsExactly(name(reused));
        assertThat(names(result.inUse())).containsExactly(name(fresh));
    }

    private PruneResult prune(PrunePolicy policy) throws IOException, InterruptedException {
        Map<String, String> environment = Map.of(
                "XDG_DATA_HOME", home.resolve("data").toString(),
                "XDG_CACHE_HOME", home.resolve("cache").toString());
        return new Pruner(environment, policy, messages::add).prune(null);
    }

    private Descriptor blob(String content, int days) throws IOException {
        return put(MediaTypes.LAYER, content.getBytes(UTF_8), days);
    }

    private Descriptor manifest(Descriptor... layers) throws IOException {
        Descriptor config = put(MediaTypes.CONFIG, "{}".getBytes(UTF_8), 9);
        return put(MediaTypes.MANIFEST, new Manifest(config, List.of(layers)).bytes(), 9);
    }

    private Descriptor index(Descriptor... entries) throws IOException {
        return put(MediaTypes.INDEX, new Index(List.of(entries)).bytes(), 9);
    }

    private Descriptor put(String type, byte[] content, int days) throws IOException {
        Descriptor blob = store.put(type, content);
        age(store.file(blob), days);
        return blob;
    }

    private Path file(String name, int days) throws IOException {
        Path file = home.resolve(name);
        Files.createDirectories(file.getParent());
        age(Files.writeString(file, "x"), days);
        return file;
    }

    private static void age(Path file, int days) throws IOException {
        FileTime time = FileTime.from(Instant.now().minus(Duration.ofDays(days)));
        Files.getFileAttributeView(file, BasicFileAttributeView.class).setTimes(time, time, null);
    }

    private static String name(Descriptor blob) {
        return CacheItem.Kind.BLOB.markName(blob.toString());
    }

    private static List<String> names(List<CacheItem> items) {
        return items.stream().map(CacheItem::name).toList();
    }
}
