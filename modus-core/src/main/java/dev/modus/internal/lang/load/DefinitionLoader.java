package dev.modus.internal.lang.load;

import dev.modus.internal.lang.data.JsonReader;
import dev.modus.internal.lang.data.Row;
import dev.modus.internal.lang.data.TableReader;
import dev.modus.internal.lang.data.YamlReader;
import dev.modus.internal.lang.load.Definitions.Declaration;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Parser;
import dev.modus.internal.lang.syntax.Printer;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.source.Diagnostics;
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.FileOpener;
import dev.modus.source.Limits;
import dev.modus.source.Limits.Limit;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Parses a Modusfile and carries out its {@code include} and {@code facts} directives. */
public final class DefinitionLoader {
    private final FileOpener files;
    private final Limits limits;
    private final Diagnostics diagnostics;
    private final Set<String> included = new HashSet<>();
    private final List<Item> items = new ArrayList<>();
    private final List<Declaration> declared = new ArrayList<>();
    private final Map<String, Item.Param> parameters = new HashMap<>();
    private final List<String> paths = new ArrayList<>();

    public DefinitionLoader(FileOpener files, Limits limits, Diagnostics diagnostics) {
        this.files = files;
        this.limits = limits;
        this.diagnostics = diagnostics;
    }

    /** Loads the file at a path. */
    public Definitions load(String path) {
        try {
            Source source = read(path);
            included.add(files.identity(path));
            return load(source, directoryOf(path));
        } catch (IOException e) {
            throw new ModusException(Diagnostic.error(null, "cannot read " + path + ": " + Text.reason(e)), e);
        }
    }

    /** Loads text that has no path of its own; the paths in it start at the given directory. */
    public Definitions load(Source source, String directory) {
        add(source, directory, 0);
        return new Definitions(items, declared, paths);
    }

    private void add(Source source, String directory, int depth) {
        for (Item item : new Parser(source, limits, diagnostics).file()) {
            switch (item.type()) {
                case INCLUDE -> {
                    Item.Include include = (Item.Include) item;
                    follow(include.path(), directory, path -> include(include, path, depth + 1));
                }
                case FACTS -> {
                    Item.Facts facts = (Item.Facts) item;
                    follow(facts.path(), directory, path -> addFacts(facts, path));
                }
                case PARAM -> addParameter((Item.Param) item);
                case CLAUSE, OPERATOR_CLAUSE, TEST, DEFAULT -> items.add(item);
            }
        }
    }

    private void addParameter(Item.Param parameter) {
        Item.Param earlier = parameters.putIfAbsent(parameter.name(), parameter);
        Term.Constant value = parameter.value();
        if (earlier == null) {
            declared.add(new Declaration(parameter.name(), 1, parameter.span()));
            items.add(parameter);
            if (value != null) {
                items.add(Definitions.fact(parameter.name(), List.of(value.value()), parameter.span()));
            }
        } else if (!Printer.CANONICAL.print(earlier).equals(Printer.CANONICAL.print(parameter))) {
            diagnostics.accept(Diagnostic.error(
                            parameter.span(),
                            "parameter `" + parameter.name() + "` is declared twice, with different defaults")
                    .withNote(earlier.span(), "the first declaration"));
        }
    }

    private interface Reading {
        void read(String path) throws IOException;
    }

    private void follow(Term.Constant written, String directory, Reading reading) {
        String path = ImagePaths.clean(ImagePaths.join(directory, written.value()));
        try {
            reading.read(path);
        } catch (IOException e) {
            diagnostics.accept(Diagnostic.error(written.span(), "cannot read " + path + ": " + Text.reason(e))
                    .withHelp("the path is relative to the file that holds the directive"));
        } catch (ModusException e) {
            for (Diagnostic fault : e.diagnostics()) {
                boolean placedHere = fault.span() != null
                        && fault.span().source().equals(written.span().source());
                diagnostics.accept(placedHere ? fault : fault.withNote(written.span(), "the file is read here"));
            }
        }
    }

    private void include(Item.Include directive, String path, int depth) throws IOException {
        if (depth > limits.get(Limit.NESTING)) {
            diagnostics.accept(Diagnostic.error(directive.span(), "includes nest more than " + (depth - 1) + " deep")
                    .withHelp(Limit.NESTING.advice()));
        } else if (included.add(files.identity(path))) {
            add(read(path), directoryOf(path), depth);
        }
    }

    private void addFacts(Item.Facts directive, String path) throws IOException {
        String extension = path.substring(path.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
        List<Row> rows;
        int arity = Declaration.ANY_ARITY;
        if (List.of("csv", "tsv", "tab", "txt").contains(extension)) {
            TableReader.Table table = TableReader.read(read(path), directive.columns(), diagnostics);
            rows = table.rows();
            arity = table.arity();
        } else if (!List.of("json", "yaml", "yml").contains(extension)) {
            throw new ModusException(
                    Diagnostic.error(directive.path().span(), "the name does not tell the file's format")
                            .withHelp("facts come from files that end in .csv, .tsv, .json, .yaml or .yml"));
        } else if (!directive.columns().isEmpty()) {
            throw new ModusException(Diagnostic.error(directive.span(), "only CSV and TSV files have columns to choose")
                    .withHelp("leave the list out: each fact holds the keys that lead to a value, then the value"));
        } else {
            rows = extension.equals("json") ? JsonReader.read(read(path), limits) : YamlReader.read(read(path), limits);
        }
        declared.add(new Declaration(directive.predicate(), arity, directive.span()));
        for (Row row : rows) {
            items.add(Definitions.fact(directive.predicate(), row.values(), row.span()));
        }
    }

    private Source read(String path) throws IOException {
        paths.add(path);
        try (InputStream input = files.open(path)) {
            return SourceReader.read(path, input, limits, diagnostics);
        }
    }

    private static String directoryOf(String path) {
        return path.substring(0, path.lastIndexOf('/') + 1);
    }
}
