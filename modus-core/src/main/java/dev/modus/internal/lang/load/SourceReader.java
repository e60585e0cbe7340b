package dev.modus.internal.lang.load;

import dev.modus.internal.source.TextDecoder;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.Limits.Limit;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;

/** Reads a file's bytes, up to the limit, and decodes them. */
public final class SourceReader {
    private static final int LARGEST_ARRAY = Integer.MAX_VALUE - 16;

    private SourceReader() {}

    public static Source read(String name, InputStream input, Limits limits, Consumer<Diagnostic> notices)
            throws IOException {
        int most = (int) Math.min(limits.get(Limit.FILE_SIZE), LARGEST_ARRAY);
        byte[] bytes = input.readNBytes(most + 1);
        if (bytes.length > most) {
            throw new ModusException(Diagnostic.error(null, name + " is larger than " + most + " bytes")
                    .withHelp(Limit.FILE_SIZE.advice()));
        } else if (bytes.length > 3 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3) {
            throw new ModusException(
                    Diagnostic.error(null, name + " is a ZIP archive, such as a workbook, and not text")
                            .withHelp("save it as CSV"));
        }
        return TextDecoder.decode(name, bytes, notices);
    }
}
