package dev.modus.internal.editor;

import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.source.Span;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A string in a Modusfile that names another file: an include, a data file, or the folder of a Dockerfile. */
record FileLink(Span span, Path target) {
    private static final String FILE_FLAG = "--file=";

    /** The links in a file. The folders of {@code dockerfile(...)} start at the folder of the program's root. */
    static List<FileLink> in(Outline outline, Path root) {
        List<FileLink> links = new ArrayList<>();
        for (OutlineItem item : outline.items()) {
            Term.Constant path = item.string();
            if (path != null) {
                outline.fileReadBy(item).ifPresent(target -> links.add(new FileLink(path.span(), target)));
            }
            item.mentions().forEach(mention -> toDockerfile(mention, root).ifPresent(links::add));
        }
        return links;
    }

    private static Optional<FileLink> toDockerfile(Mention call, Path root) {
        if (call.defines()
                || !call.name().equals(Operation.DOCKERFILE.word())
                || call.arguments().isEmpty()
                || !(call.arguments().get(0) instanceof Term.Constant folder)) {
            return Optional.empty();
        }
        String file = "Dockerfile";
        for (Term argument : call.arguments()) {
            for (Term flag : argument instanceof Term.ListOf list ? list.items() : List.of(argument)) {
                if (flag instanceof Term.Constant constant && constant.value().startsWith(FILE_FLAG)) {
                    file = constant.value().substring(FILE_FLAG.length());
                }
            }
        }
        return Outline.beside(root, "./" + folder.value() + "/" + file)
                .map(target -> new FileLink(folder.span(), target));
    }
}
