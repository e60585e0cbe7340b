package dev.modus.cli;

import dev.modus.build.BuiltImage;
import dev.modus.build.StoredImage;
import dev.modus.cli.terminal.Humanize;
import dev.modus.cli.terminal.TextTable;
import dev.modus.plan.Platform;
import java.util.List;

/**
 * Prints images as a table of answer, tag and id. The launcher knows that a build finished when it sees this class
 * loaded.
 */
final class ImageTable {
    private ImageTable() {}

    static String built(List<BuiltImage> images, boolean withPlatforms) {
        TextTable table = new TextTable(List.of("ANSWER", "TAG", "ID", withPlatforms ? "PLATFORMS" : ""));
        for (BuiltImage built : images) {
            String platforms = withPlatforms
                    ? String.join(
                            ",",
                            built.platforms().stream().map(Platform::toString).toList())
                    : "";
            add(table, built.image().literal(), built.image().tags(), built.digest(), platforms);
        }
        return table.toString();
    }

    static String stored(List<StoredImage> images) {
        TextTable table = new TextTable(List.of("ANSWER", "TAG", "ID", "SIZE"));
        for (StoredImage image : images) {
            add(table, image.literal(), image.tags(), image.digest(), Humanize.size(image.size()));
        }
        return table.toString();
    }

    private static void add(TextTable table, String answer, List<String> tags, String digest, String last) {
        table.add(List.of(answer, tags.isEmpty() ? "<none>" : tags.get(0), Humanize.id(digest), last));
        for (int i = 1; i < tags.size(); i++) {
            table.add(List.of("", tags.get(i)));
        }
    }
}
