package dev.modus.internal.backend.buildkit.llb;

import com.google.protobuf.ByteString;
import dev.modus.internal.backend.buildkit.wire.Llb;
import dev.modus.internal.backend.buildkit.wire.Llb.Definition;
import dev.modus.internal.backend.buildkit.wire.Llb.FileActionCopy;
import dev.modus.internal.backend.buildkit.wire.Llb.Op;
import dev.modus.internal.backend.buildkit.wire.Llb.OpMetadata;
import dev.modus.internal.backend.buildkit.wire.Llb.SourceOp;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.util.Text;
import dev.modus.plan.Layer;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The ops of one build, on all of its platforms. One thread adds to it, and any may read. */
public final class LlbGraph {
    /** The prefix for the name of a vertex that belongs to no step. Docker uses the same one. */
    public static final String INTERNAL = "[internal] ";

    private static final int LONGEST_NAME = 200;

    private final boolean ignoreCache;
    private final Map<String, LlbVertex> byDigest = new ConcurrentHashMap<>();
    private final Map<String, LlbVertex> byName = new ConcurrentHashMap<>();
    private final Set<LlbVertex> rebuilt = ConcurrentHashMap.newKeySet();

    /** With {@code ignoreCache}, the engine builds every layer of the graph again. */
    public LlbGraph(boolean ignoreCache) {
        this.ignoreCache = ignoreCache;
    }

    /**
     * A directory that the client's session serves.
     *
     * @param attributes must name the session, or the engine takes the directories of two builds for one
     */
    public LlbOutput local(String name, SortedMap<String, String> attributes) {
        return addSource(
                SourceOp.newBuilder().setIdentifier("local://" + name).putAllAttrs(attributes), "load " + name);
    }

    /** A directory of a tree, as a tree of its own. */
    public LlbOutput subtree(LlbOutput tree, String path) {
        FileActionCopy.Builder copy = FileOpBuilder.copying("/" + path, "/").setAllowWildcard(false);
        return addHelper(new FileOpBuilder(null).copy(tree, copy), "take the folder " + path);
    }

    /** Adds a source that belongs to no step. */
    LlbOutput addSource(SourceOp.Builder source, String purpose) {
        return new LlbOutput(add(Op.newBuilder().setSource(source), new Inputs(), null, null, purpose), 0);
    }

    /** Adds the op that does a step, or part of it. Without a platform, all platforms share it. */
    LlbVertex add(Op.Builder kind, Inputs inputs, @Nullable Platform platform, Step step) {
        return add(kind, inputs, platform, step, step.toString());
    }

    /** Adds an op that is the same on every platform and belongs to no step. */
    LlbOutput addHelper(FileOpBuilder op, String purpose) {
        return new LlbOutput(add(op.op(), op.inputs(), null, null, purpose), 0);
    }

    private LlbVertex add(
            Op.Builder kind, Inputs inputs, @Nullable Platform platform, @Nullable Step step, String text) {
        Op.Builder rest = Op.newBuilder();
        List<LlbVertex> needed = new ArrayList<>();
        for (LlbOutput input : inputs.trees()) {
            rest.addInputs(input.asInput());
            needed.add(input.vertex());
        }
        if (platform != null) {
            rest.setPlatform(platform(platform));
        }
        // Newer engines serialise each op again, and Go writes a oneof last. We use the same order, so that both sides
        // compute the same digest.
        ByteString op = rest.build().toByteString().concat(kind.build().toByteString());
        String digest = Digest.of(op.toByteArray()).toString();
        LlbVertex vertex = byDigest.get(digest);
        if (vertex == null) {
            String name = (step == null ? INTERNAL : "[" + step.rule() + " " + byDigest.size() + "] ")
                    + brief(Text.withoutCredentials(text));
            vertex = new LlbVertex(digest, op, needed, name, step);
            byDigest.put(digest, vertex);
            byName.put(name, vertex);
        }
        return vertex;
    }

    private static String brief(String text) {
        boolean fits = text.codePointCount(0, text.length()) <= LONGEST_NAME;
        return Text.printable(fits ? text : text.substring(0, text.offsetByCodePoints(0, LONGEST_NAME)) + "...");
    }

    public static Llb.Platform platform(Platform platform) {
        return Llb.Platform.newBuilder()
                .setOS(platform.os())
                .setArchitecture(platform.architecture())
                .setVariant(platform.variant())
                .build();
    }

    /**
     * Finds the vertex that a status report is about, by digest or else by name. Both are needed: the engine may change
     * a digest, and a vertex shared with another build keeps that build's name.
     */
    public @Nullable LlbVertex find(String digest, String name) {
        LlbVertex vertex = byDigest.get(digest);
        return vertex == null ? byName.get(name) : vertex;
    }

    /** Lets later jobs take these vertices from the cache even if it is ignored, since this build has just made them. */
    public void keep(Set<LlbVertex> done) {
        rebuilt.addAll(done);
    }

    /** The definition that builds a tree. The same ops give the same bytes. */
    public Definition definition(LlbOutput tree) {
        return definition(tree, ignoreCache);
    }

    /**
     * The definition of a tree that a running job has already built. It never sets {@code ignore_cache}: no step would
     * run again, but the engine would empty the {@code with_cache} directories that the steps just filled.
     */
    public Definition reference(LlbOutput tree) {
        return definition(tree, false);
    }

    private Definition definition(LlbOutput tree, boolean noCache) {
        Definition.Builder definition = Definition.newBuilder();
        for (LlbVertex vertex : tree.vertex().closure()) {
            Step step = vertex.step();
            OpMetadata.Builder metadata = OpMetadata.newBuilder()
                    .setIgnoreCache(
                            noCache && step != null && step.action() instanceof Layer && !rebuilt.contains(vertex))
                    .putDescription("llb.customname", vertex.name());
            definition.addDef(vertex.op()).putMetadata(vertex.digest(), metadata.build());
        }
        return definition
                .addDef(Op.newBuilder().addInputs(tree.asInput()).build().toByteString())
                .build();
    }
}
