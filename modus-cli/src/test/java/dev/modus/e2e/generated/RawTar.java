package dev.modus.e2e.generated;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Reads and writes tar archives that are held in strings, one byte in each character. Commons Compress decodes names and
 * attributes as text, which would hide the faults that these tests look for.
 */
final class RawTar {
    private static final int BLOCK = 512;
    private static final int NAME = 100;
    private static final String ATTRIBUTE = "SCHILY.xattr.";
    private static final long MTIME = 1_700_000_000;

    private RawTar() {}

    static String write(List<Node> nodes) {
        StringBuilder tar = new StringBuilder();
        for (Node node : nodes) {
            String name = node.path().substring(1) + (node.type() == Node.DIRECTORY ? "/" : "");
            String link = node.isLink() ? node.data().substring(node.type() == Node.HARD_LINK ? 1 : 0) : "";
            StringBuilder pax = new StringBuilder();
            pax.append(name.length() > NAME ? paxRecord("path", name) : "");
            pax.append(link.length() > NAME ? paxRecord("linkpath", link) : "");
            new TreeMap<>(node.attributes()).forEach((key, value) -> pax.append(paxRecord(ATTRIBUTE + key, value)));
            if (!pax.isEmpty()) {
                tar.append(entry(Node.ofRoot("/pax", 'x', 0644, ""), "pax", "", pax.toString()));
            }
            tar.append(entry(node, name, link, node.type() == Node.FILE ? node.data() : ""));
        }
        return tar + padded("", 2 * BLOCK);
    }

    private static String paxRecord(String key, String value) {
        String rest = " " + key + "=" + value + "\n";
        // The length counts its own digits.
        int length = rest.length();
        while ((length + rest).length() != length) {
            length++;
        }
        return length + rest;
    }

    private static String entry(Node node, String name, String link, String content) {
        String start = padded(name, NAME)
                + "%07o\0%07o\0%07o\0%011o\0%011o\0"
                        .formatted(node.mode(), node.uid(), node.gid(), content.length(), MTIME);
        String end = node.type() + padded(link, NAME) + "ustar\0" + "00";
        int checksum = (start + " ".repeat(8) + end).chars().sum();
        return padded(start + "%06o\0 ".formatted(checksum) + end, BLOCK) + padded(content, blocks(content.length()));
    }

    private static String padded(String text, int length) {
        return text.length() > length ? text.substring(0, length) : text + "\0".repeat(length - text.length());
    }

    private static int blocks(int length) {
        return (length + BLOCK - 1) / BLOCK * BLOCK;
    }

    /** The entries in their order. The root, if it is listed, has the empty path. */
    static List<Node> read(String tar) {
        List<Node> nodes = new ArrayList<>();
        Map<String, String> pax = new HashMap<>();
        for (int at = 0; at < tar.length() && tar.charAt(at + 148) != 0; ) {
            String header = tar.substring(at, at + BLOCK);
            int size = (int) number(header, 124, 12);
            String content = tar.substring(at + BLOCK, at + BLOCK + size);
            at += BLOCK + blocks(size);
            switch (header.charAt(156)) {
                case 'x' -> readPax(content, pax);
                case 'L' -> pax.put("path", field(content, 0, size));
                case 'K' -> pax.put("linkpath", field(content, 0, size));
                default -> {
                    nodes.add(node(header, content, pax));
                    pax.clear();
                }
            }
        }
        return nodes;
    }

    private static void readPax(String records, Map<String, String> pax) {
        for (int at = 0; at < records.length(); ) {
            int space = records.indexOf(' ', at);
            int equals = records.indexOf('=', space);
            at += Integer.parseInt(records.substring(at, space));
            pax.put(records.substring(space + 1, equals), records.substring(equals + 1, at - 1));
        }
    }

    private static Node node(String header, String content, Map<String, String> pax) {
        char type = header.charAt(156);
        String link = pax.getOrDefault("linkpath", field(header, 157, NAME));
        Map<String, String> attributes = new TreeMap<>();
        pax.forEach((key, value) -> {
            if (key.startsWith(ATTRIBUTE)) {
                attributes.put(key.substring(ATTRIBUTE.length()), value);
            }
        });
        return new Node(
                absolute(pax.getOrDefault("path", field(header, 345, 155) + "/" + field(header, 0, NAME))),
                type,
                (int) number(header, 100, 8) & 07777,
                pax.containsKey("uid") ? Long.parseLong(pax.get("uid")) : number(header, 108, 8),
                pax.containsKey("gid") ? Long.parseLong(pax.get("gid")) : number(header, 116, 8),
                type == Node.HARD_LINK ? absolute(link) : type == Node.SYMLINK ? link : content,
                attributes);
    }

    private static String absolute(String name) {
        StringBuilder path = new StringBuilder();
        for (String part : name.split("/", -1)) {
            path.append(part.isEmpty() || part.equals(".") ? "" : "/" + part);
        }
        return path.toString();
    }

    private static String field(String header, int start, int length) {
        String field = header.substring(start, start + length);
        return field.contains("\0") ? field.substring(0, field.indexOf('\0')) : field;
    }

    private static long number(String header, int start, int length) {
        return Long.parseLong("0" + field(header, start, length).strip(), 8);
    }
}
