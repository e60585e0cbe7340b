package dev.modus.internal.files.layer;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Where the stored bytes of a member go in its file. The rest of the file is zeros. GNU tar has four ways to write this
 * map, and an ordinary file has one extent.
 *
 * @param size the size of the file, holes included
 */
record SparseMap(long size, List<Extent> extents) {
    record Extent(long offset, long length) {}

    private static final int MAX_EXTENTS = 1 << 20;
    private static final int MAX_DIGITS = 20;
    private static final int FIELD = 12;

    /**
     * Reads the map of a member whose header has just been read, and leaves the stream at its first extent.
     *
     * @param stored the size that the header states
     */
    static SparseMap read(TarBlock header, PaxRecords pax, long stored, InputStream in) throws IOException {
        if (header.type() == 'S') {
            return fromHeaders(header, in).checked(stored);
        }
        String version = pax.text("GNU.sparse.major", "") + "." + pax.text("GNU.sparse.minor", "");
        String list = pax.text(PaxRecords.SPARSE_MAP, "");
        long size = pax.number("GNU.sparse.size", pax.number("GNU.sparse.realsize", stored));
        if (version.equals("1.0")) {
            return fromContent(size, stored, in);
        } else if (Set.of("0.0", "0.1").contains(version) || (version.equals(".") && !list.isEmpty())) {
            return fromList(size, list).checked(stored);
        }
        return new SparseMap(stored, List.of(new Extent(0, stored)));
    }

    /** The header has room for 4 extents, and each further block for 21. A flag after them says that more follow. */
    private static SparseMap fromHeaders(TarBlock header, InputStream in) throws IOException {
        if (!header.isGnu()) {
            throw malformed();
        }
        List<Extent> extents = new ArrayList<>();
        boolean more = addExtents(header, 386, 4, extents);
        while (more) {
            more = addExtents(new TarBlock(TarBlock.readFully(in, TarBlock.SIZE)), 0, 21, extents);
        }
        return new SparseMap(header.number(483, FIELD), extents);
    }

    private static boolean addExtents(TarBlock block, int start, int room, List<Extent> extents) throws IOException {
        int end = start + room * 2 * FIELD;
        for (int at = start; at < end && !block.isZero(at); at += 2 * FIELD) {
            extents.add(new Extent(block.number(at, FIELD), block.number(at + FIELD, FIELD)));
        }
        if (extents.size() > MAX_EXTENTS) {
            throw malformed();
        }
        return !block.isZero(end);
    }

    private static SparseMap fromList(long size, String list) throws IOException {
        String[] numbers = list.isEmpty() ? new String[0] : list.split(",", -1);
        List<Extent> extents = new ArrayList<>();
        for (int i = 0; i + 1 < numbers.length; i += 2) {
            extents.add(new Extent(PaxRecords.decimal(numbers[i]), PaxRecords.decimal(numbers[i + 1])));
        }
        return new SparseMap(size, extents);
    }

    /** The content starts with the count of extents and then their numbers, one on each line, padded to a block. */
    private static SparseMap fromContent(long size, long stored, InputStream in) throws IOException {
        String first = line(in);
        long count = PaxRecords.decimal(first);
        if (count > MAX_EXTENTS) {
            throw malformed();
        }
        long used = first.length() + 1L;
        List<Extent> extents = new ArrayList<>();
        while (extents.size() < count) {
            String offset = line(in);
            String length = line(in);
            used += offset.length() + length.length() + 2L;
            extents.add(new Extent(PaxRecords.decimal(offset), PaxRecords.decimal(length)));
        }
        used += TarBlock.readFully(in, TarBlock.padding(used)).length;
        return new SparseMap(size, extents).checked(stored - used);
    }

    private static String line(InputStream in) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int c = in.read(); c != '\n'; c = in.read()) {
            if (c < 0 || line.length() > MAX_DIGITS) {
                throw malformed();
            }
            line.append((char) c);
        }
        return line.toString();
    }

    /** The extents must be in order, lie within the file, and use up the stored bytes. */
    private SparseMap checked(long stored) throws IOException {
        long end = 0;
        long total = 0;
        for (Extent extent : extents) {
            if (extent.offset < end || extent.length < 0 || extent.length > size - extent.offset) {
                throw malformed();
            }
            end = extent.offset + extent.length;
            total += extent.length;
        }
        if (size < 0 || total != stored) {
            throw malformed();
        }
        return this;
    }

    private static IOException malformed() {
        return new IOException("a sparse file in the tar archive has a malformed map");
    }
}
