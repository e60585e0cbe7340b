package dev.modus;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.source.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Tests as data. A case is {@code === name}, a Modusfile, any other files after {@code --- path}, and then requests,
 * each on a line that starts with a marker and followed by what is expected.
 */
final class CaseFile {
    record Request(String line, String expected) {}

    record Case(String name, String heading, Map<String, String> files, List<Request> requests) {
        Program load() {
            return new ProgramLoader(Limits.DEFAULT).load("Modusfile", path -> {
                if (!files.containsKey(path)) {
                    throw new NoSuchFileException(path);
                }
                return new ByteArrayInputStream(files.get(path).getBytes(UTF_8));
            });
        }
    }

    private CaseFile() {}

    static List<Path> in(String folder, String ending) {
        try (Stream<Path> files = Files.list(Path.of("src/test/resources", folder))) {
            return files.filter(file -> file.toString().endsWith(ending))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static List<Case> read(Path file, String marker) {
        try {
            return Arrays.stream(split(Files.readString(file), "=== "))
                    .skip(1)
                    .map(text -> parse(text, marker))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Case parse(String text, String marker) {
        String[] sections = split(text, marker);
        String[] fileTexts = split(sections[0], "--- ");
        Map<String, String> files = new LinkedHashMap<>();
        for (int i = 0; i < fileTexts.length; i++) {
            String[] parts = fileTexts[i].split("\n", 2);
            files.put(i == 0 ? "Modusfile" : parts[0], parts[1]);
        }
        List<Request> requests = new ArrayList<>();
        for (int i = 1; i < sections.length; i++) {
            String[] parts = sections[i].split("\n", 2);
            requests.add(new Request(parts[0], parts[1]));
        }
        return new Case(text.substring(0, text.indexOf('\n')), sections[0], files, requests);
    }

    private static String[] split(String text, String lineStart) {
        return Pattern.compile("^" + Pattern.quote(lineStart), Pattern.MULTILINE)
                .split(text, -1);
    }
}
