package dev.modus.cli;

import dev.modus.build.Builder;
import dev.modus.build.StoredImage;
import dev.modus.cli.flags.BuilderFlags;
import dev.modus.internal.util.Text;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "ls",
        description = "List the images that Modus has built, by their answers.",
        footer = {"  modus ls", "  modus ls app", "  modus ls 'app(V, \"release\"), semver_geq(V, \"3\")' --json"})
final class ListCommand extends Subcommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "QUERY",
            description = "Only the answers that fit this literal and any built-in logic. A bare name fits any"
                    + " arguments. No Modusfile is read.")
    private @Nullable String query;

    @Option(names = "--json", order = 1, description = "Print JSON.")
    private boolean json;

    @Mixin
    private BuilderFlags builders;

    @Override
    int run(Console console) throws IOException {
        ImageFilter filter = query == null ? null : new ImageFilter(query);
        try (Builder builder = builders.opener(console.environment()).get()) {
            List<StoredImage> all = builder.images().stream()
                    .sorted((a, b) -> Text.compare(a.literal(), b.literal()))
                    .toList();
            List<StoredImage> images = filter == null ? all : filter.select(all);
            console.print(json ? ImageJson.stored(images) : ImageTable.stored(images));
            if (images.isEmpty()) {
                console.inform((all.isEmpty() ? "Nothing was built" : "The query fits none of what was built")
                        + " with " + Text.printable(builder.description()) + "\n");
            }
        }
        return 0;
    }
}
