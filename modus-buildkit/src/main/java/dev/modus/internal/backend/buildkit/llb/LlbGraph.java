package dev.modus.internal.backend.buildkit.llb;

import com.google.protobuf.ByteString;
import dev.modus.internal.backend.buildkit.wire.Llb.Definition;
import dev.modus.internal.backend.buildkit.wire.Llb.Notes;
import dev.modus.internal.backend.buildkit.wire.Llb.Op;
import dev.modus.internal.backend.buildkit.wire.Llb.Source;
import dev.modus.internal.backend.buildkit.wire.Llb.Target;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.util.Text;
import dev.modus.plan.From;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The ops of one build, on all of its platforms. One thread adds to it, and any may read. */
public final class LlbGraph {
    /** How the name of a vertex starts when it is no step's; Docker shows its own such vertices the same way. */
    public static final String INTERNAL = "[internal] ";

    private static final int LONGEST_NAME = 200;

    private final boolean ignoreCache;
    private final Map<String, Vertex> byDigest = new ConcurrentHashMap<>();
    private final Map<String, Vertex> byName = new ConcurrentHashMap<>();

    /** A graph whose layers are all made again, if {@code ignoreCache} is set. */
    public LlbGraph(boolean ignoreCache) {
        this.ignoreCache = ignoreCache;
    }

    /**
     * A directory that the client's session serves.
     *
     * @param attributes must name the session, or the engine takes the directories of two builds for one
     */
    public LlbOutput local(String name, SortedMap<String, String> attributes) {
        Source.Builder source = Source.newBuilder().setUrl("local://" + name).putAllAttributes(attributes);
        return new LlbOutput(add(Op.newBuilder().setSource(source), new Inputs(), null, null, "load " + name), 0);
    }

    /** Adds the op that does a step, or part of it. */
    Vertex add(Op.Builder kind, Inputs inputs, Platform platform, Step step) {
        return add(kind, inputs, platform, step, step.toString());
    }

    /** Adds an op that is the same on every platform and belongs to no step. */
    LlbOutput addHelper(FileOp op, String purpose) {
        return new LlbOutput(add(op.op(), op.inputs(), null, null, purpose), 0);
    }

    private Vertex add(Op.Builder kind, Inputs inputs, @Nullable Platform platform, @Nullable Step step, String text) {
        Op.Builder rest = Op.newBuilder();
        List<Vertex> needed = new ArrayList<>();
        for (LlbOutput input : inputs.trees()) {
            rest.addInputs(input.edge());
            needed.add(input.vertex());
        }
        if (platform != null) {
            rest.setPlatform(target(platform));
        }
        // Newer engines serialise each op again, and Go writes a oneof last. Doing so too keeps our digests theirs.
        ByteString op = rest.build().toByteString().concat(kind.build().toByteString());
        String digest = Digest.of(op.toByteArray()).toString();
        Vertex vertex = byDigest.get(digest);
        if (vertex == null) {
            String name = (step == null ? INTERNAL : "[" + step.rule() + " " + byDigest.size() + "] ") + brief(text);
            vertex = new Vertex(digest, op, needed, name, step);
            byDigest.put(digest, vertex);
            byName.put(name, vertex);
        }
        return vertex;
    }

    private static String brief(String text) {
        boolean fits = text.codePointCount(0, text.length()) <= LONGEST_NAME;
        return Text.printable(fits ? text : text.substring(0, text.offsetByCodePoints(0, LONGEST_NAME)) + "...");
    }

    public static Target target(Platform platform) {
        return Target.newBuilder()
                .setOs(platform.os())
                .setArchitecture(platform.architecture())
                .setVariant(platform.variant())
                .build();
    }

    /**
     * The vertex that the engine reports on. Either clue can fail alone: a vertex shared with another build has the name
     * that was given first, and the engine may change a digest.
     */
    public @Nullable Vertex find(String digest, String name) {
        Vertex vertex = byDigest.get(digest);
        return vertex == null ? byName.get(name) : vertex;
    }

    /** What the engine needs in order to make a tree. The same ops give the same bytes. */
    public Definition definition(LlbOutput tree) {
        return definition(tree, ignoreCache);
    }

    /**
     * Names a tree that is built and still held by a job. It never asks to ignore the cache, which would change no step
     * now, but would empty the {@code with_cache} directories that the steps have just filled.
     */
    public Definition reference(LlbOutput tree) {
        return definition(tree, false);
    }

    private Definition definition(LlbOutput tree, boolean afresh) {
        Definition.Builder definition = Definition.newBuilder();
        for (Vertex vertex : tree.vertex().closure()) {
            Step step = vertex.step();
            Notes.Builder notes = Notes.newBuilder()
                    .setIgnoreCache(afresh && step != null && !(step.action() instanceof From))
                    .putDescription("llb.customname", vertex.name());
            definition.addOps(vertex.op()).putNotes(vertex.digest(), notes.build());
        }
        return definition
                .addOps(Op.newBuilder().addInputs(tree.edge()).build().toByteString())
                .build();
    }
}
