package dev.modus.cli;

import dev.modus.build.BuiltImage;
import dev.modus.build.StoredImage;
import dev.modus.cli.terminal.Humanize;
import dev.modus.cli.terminal.TextTable;
import dev.modus.plan.Platform;
import java.util.ArrayList;
import java.util.List;

/**
 * Prints images as a table of answer, tag and id. The launcher knows that a build finished when it sees this class
 * loaded.
 */
final class ImageTable {
    private ImageTable() {}

    static String built(List<BuiltImage> images, boolean withPlatforms, boolean withStates) {
        List<String> heading = new ArrayList<>(List.of("ANSWER", "TAG", "ID"));
        if (withPlatforms) {
            heading.add("PLATFORMS");
        }
        if (withStates) {
            heading.add("STATE");
        }
        TextTable table = new TextTable(heading);
        for (BuiltImage built : images) {
            List<String> more = new ArrayList<>();
            if (withPlatforms) {
                more.add(String.join(
                        ",", built.platforms().stream().map(Platform::toString).toList()));
            }
            if (withStates) {
                more.add(built.built() ? "built" : "unchanged");
            }
            add(table, built.image().literal(), built.image().tags(), built.digest(), more);
        }
        return table.toString();
    }

    static String stored(List<StoredImage> images) {
        TextTable table = new TextTable(List.of("ANSWER", "TAG", "ID", "SIZE"));
        for (StoredImage image : images) {
            add(table, image.literal(), image.tags(), image.digest(), List.of(Humanize.size(image.size())));
        }
        return table.toString();
    }

    private static void add(TextTable table, String answer, List<String> tags, String digest, List<String> more) {
        List<String> row =
                new ArrayList<>(List.of(answer, tags.isEmpty() ? "<none>" : tags.get(0), Humanize.id(digest)));
        row.addAll(more);
        table.add(row);
        for (int i = 1; i < tags.size(); i++) {
            table.add(List.of("", tags.get(i)));
        }
    }
}
