package dev.modus.cli;

import dev.modus.cli.flags.PruneFlags;
import dev.modus.cli.terminal.Humanize;
import dev.modus.internal.backend.prune.PrunePolicy;
import dev.modus.internal.backend.prune.PruneResult;
import dev.modus.internal.backend.prune.Pruner;
import dev.modus.internal.files.usage.CacheItem;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.internal.util.Text;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "prune",
        description = "Remove what no tag needs from the embedded store and Modus's caches.",
        footer = {"  modus prune --dry-run", "  modus prune --older-than 7d", "  modus prune --keep-size 5GB --engine"})
final class PruneCommand extends Subcommand {
    @Mixin
    private PruneFlags flags;

    @Option(
            names = "--engine",
            order = 3,
            description = "Also remove the snapshots and cache volumes of --backend docker from the Docker engine.")
    private boolean engine;

    @Override
    int run(Console console) throws IOException {
        PrunePolicy policy = flags.policy();
        return Interruption.guard(console, () -> {
            PruneResult result = new Pruner(console.environment(), policy, console::report)
                    .prune(engine ? Engine.find(console.environment()) : null);
            console.print(report(result, policy.dryRun()));
            result.faults().forEach(console::report);
            return result.faults().isEmpty() ? 0 : Main.FAULT;
        });
    }

    private static String report(PruneResult result, boolean dryRun) {
        StringBuilder text = new StringBuilder();
        for (CacheItem.Kind kind : CacheItem.Kind.values()) {
            List<CacheItem> items = result.removed().stream()
                    .filter(item -> item.kind() == kind)
                    .toList();
            if (!items.isEmpty()) {
                text.append(String.format("%9s  %s\n", size(items), Text.count(items.size(), noun(kind))));
            }
        }
        // The engine frees a snapshot's layer only if no other image has it.
        boolean inexact = result.removed().stream().anyMatch(item -> item.kind() == CacheItem.Kind.SNAPSHOT);
        text.append((dryRun ? "Would free " : "Freed ") + (inexact ? "up to " : "") + size(result.removed()) + "\n");
        if (!result.inUse().isEmpty()) {
            text.append("Kept " + size(result.inUse()) + " in "
                    + Text.count(result.inUse().size(), "item") + " that a running build may need\n");
        }
        return text.toString();
    }

    private static String size(List<CacheItem> items) {
        return Humanize.size(items.stream().mapToLong(CacheItem::size).sum());
    }

    private static String noun(CacheItem.Kind kind) {
        return switch (kind) {
            case BLOB -> "untagged blob";
            case DOWNLOAD -> "download";
            case CHECKOUT -> "git checkout";
            case SNAPSHOT -> "snapshot";
            case VOLUME -> "cache volume";
            case NOTE -> "note";
            case LOG -> "log";
            case FILE_DIGESTS -> "digest list";
            case RECORD -> "build record";
            case LEFTOVER -> "abandoned temporary file";
        };
    }
}
