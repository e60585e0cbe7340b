package dev.modus.cli;

import dev.modus.build.BuiltImage;
import dev.modus.build.StoredImage;
import dev.modus.plan.Platform;
import dev.modus.terminal.Format;
import dev.modus.terminal.Table;
import java.util.List;

/** Images as a table of answer, tag and id. The launcher takes the loading of this class to mark a finished build. */
final class ImageTable {
    private ImageTable() {}

    static String built(List<BuiltImage> images, boolean withPlatforms) {
        Table table = new Table(List.of("ANSWER", "TAG", "ID", withPlatforms ? "PLATFORMS" : ""));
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
        Table table = new Table(List.of("ANSWER", "TAG", "ID", "SIZE"));
        for (StoredImage image : images) {
            add(table, image.literal(), image.tags(), image.digest(), Format.size(image.size()));
        }
        return table.toString();
    }

    private static void add(Table table, String answer, List<String> tags, String digest, String last) {
        table.add(List.of(answer, tags.isEmpty() ? "<none>" : tags.get(0), Format.id(digest), last));
        for (int i = 1; i < tags.size(); i++) {
            table.add(List.of("", tags.get(i)));
        }
    }
}
