package dev.modus.render;

import dev.modus.internal.util.Text;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes a Graphviz graph whose labels stay text, whatever they hold. */
final class DotWriter implements AutoCloseable {
    static final String GOAL = "style=\"filled,rounded\", fillcolor=\"#d7e8fa\"";
    static final String PLAIN = "style=filled, fillcolor=white";
    static final String FAINT = "color=\"#999999\", fontcolor=\"#555555\", style=rounded";

    // A line of a label: up to a space if there is one.
    private static final Pattern PIECE = Pattern.compile("(?s).{1,80}$|.{20,70} |.{1,80}");
    // dot refuses a string of more than about 16,000 bytes.
    private static final int LONGEST_LABEL = 2000;

    private final Writer out;

    DotWriter(Writer out, String name, String layout) throws IOException {
        this.out = out;
        out.write("digraph " + name + " {\n  " + layout + ";\n  node [shape=box, fontname=monospace, fontsize=10];\n");
    }

    void node(String id, List<String> lines, String style) throws IOException {
        StringBuilder label = new StringBuilder();
        for (String line : lines) {
            for (Matcher piece = PIECE.matcher(Text.printable(line));
                    piece.find() && label.length() < LONGEST_LABEL; ) {
                label.append(piece.group()
                                .replace("\\", "\\\\")
                                .replace("\"", "\\\"")
                                .replace("&", "&amp;"))
                        .append("\\l");
            }
        }
        out.write("  " + id + " [label=\"" + label + (label.length() < LONGEST_LABEL ? "" : "...\\l") + "\", " + style
                + "];\n");
    }

    void edge(String from, String to, boolean dashed) throws IOException {
        out.write("  " + from + " -> " + to + (dashed ? " [style=dashed]" : "") + ";\n");
    }

    @Override
    public void close() throws IOException {
        out.write("}\n");
    }
}
