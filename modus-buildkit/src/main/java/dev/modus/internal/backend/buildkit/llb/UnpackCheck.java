package dev.modus.internal.backend.buildkit.llb;

import dev.modus.internal.files.layer.ArchiveReader;
import dev.modus.internal.files.layer.Compression;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.step.IgnoredOptions;
import dev.modus.internal.util.Text;
import dev.modus.plan.Copy;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An old engine copies a zstd archive as it is, and ignores the {@code ::chown} of any archive. {@link FileCopies} refuses
 * both where a source's name shows it. This finds the archives behind wildcards and other names.
 *
 * @param features what the engine can do
 */
public record UnpackCheck(ExpandedPlan plan, Set<LlbFeature> features) {
    /**
     * Refuses a step by the content of the files that we can read, and warns of one whose files we cannot.
     *
     * @param folders opens a directory of the client; null if only the engine can read those
     */
    public void run(
            @Nullable Function<LocalFolder, FileTree> folders,
            Consumer<Diagnostic> warnings,
            BiConsumer<Step, ModusException> refused) {
        for (Step step : plan.steps()) {
            for (Step part : plan.plain(step).parts()) {
                if (part.action() instanceof Copy copy && isAtRisk(copy) && (folders == null || !isLocal(copy))) {
                    warn(part, copy, warnings);
                }
            }
        }
        if (folders != null) {
            for (LocalRead read : LocalRead.of(plan)) {
                try {
                    if (read.part().action() instanceof Copy copy && isAtRisk(copy)) {
                        inspect(read, copy, folders.apply(read.folder()));
                    }
                } catch (ModusException e) {
                    refused.accept(read.step(), e);
                }
            }
        }
    }

    private boolean isAtRisk(Copy copy) {
        return copy.options().unpack() && (!features.contains(LlbFeature.UNPACK_ZSTD) || losesOwner(copy));
    }

    private boolean losesOwner(Copy copy) {
        return copy.owner() != null && !features.contains(LlbFeature.UNPACK_OWNER);
    }

    private boolean isLocal(Copy copy) {
        Step image = copy.image();
        return image == null || plan.folderBehind(image) != null;
    }

    private void warn(Step part, Copy copy, Consumer<Diagnostic> warnings) {
        // A name that ends in a wildcard, such as `a.tar.*`, does not tell the compression.
        if (copy.sources().stream()
                .allMatch(source -> IgnoredOptions.isNamedLikeArchive(source) && !source.endsWith("*"))) {
            return;
        }
        if (losesOwner(copy)) {
            warnings.accept(LlbFeature.UNPACK_OWNER.warning(part, "the files in an archive keep their own owners"));
        }
        if (!features.contains(LlbFeature.UNPACK_ZSTD)) {
            warnings.accept(LlbFeature.UNPACK_ZSTD.warning(part, "if this source is one, it is copied as it is"));
        }
    }

    private void inspect(LocalRead read, Copy copy, FileTree files) {
        for (String match : files.expand(read.source(), passed -> {})) {
            FileEntry file = files.find(files.resolve(match));
            try {
                if (file != null && file.type() == FileEntry.Type.FILE && ArchiveReader.isArchive(file.content())) {
                    if (copy.owner() != null) {
                        LlbFeature.UNPACK_OWNER.require(features, read.part());
                    }
                    try (InputStream stored = file.content().open()) {
                        if (Compression.isZstd(stored)) {
                            LlbFeature.UNPACK_ZSTD.require(features, read.part());
                        }
                    }
                }
            } catch (IOException e) {
                throw new ModusException(Diagnostic.error(
                        read.part().span(), "cannot read " + Text.quote(match) + ": " + Text.reason(e)));
            }
        }
    }
}
