package dev.modus.internal.reasons;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The last few builds of each answer, for one context on one builder, newest first. A build that takes all of an answer
 * from the cache is not recorded. If it went back to earlier content, that content is still here in an older build.
 */
final class BuildHistory {
    private static final int BUILDS_PER_ANSWER = 4;
    private static final int MOST_CHARACTERS = 2 << 20;

    private final RecordFolder folder;
    private final String key;
    private final List<String> lines;

    /** {@code place} names the context and the builder. */
    BuildHistory(RecordFolder folder, String place) {
        this.folder = folder;
        this.key = "builds " + place;
        this.lines = read();
    }

    private List<String> read() {
        return folder.read(key)
                .map(bytes -> new String(bytes, UTF_8).lines().toList())
                .orElse(List.of());
    }

    /** Returns the newest builds of any of the answers, as they were when this history was opened. */
    List<RecordedBuild> newest(Set<String> answers, int limit) {
        return lines.stream()
                .filter(line -> answers.contains(RecordedBuild.answerOf(line)))
                .limit(limit)
                .map(RecordedBuild::parse)
                .toList();
    }

    /** Records builds. It reads the history again first, since another build may have ended meanwhile. */
    void add(List<RecordedBuild> builds) {
        Set<String> all = new LinkedHashSet<>();
        builds.forEach(build -> all.add(build.line()));
        all.addAll(read());
        Map<String, Integer> counts = new HashMap<>();
        List<String> kept = new ArrayList<>();
        long characters = 0;
        for (String line : all) {
            if (counts.merge(RecordedBuild.answerOf(line), 1, Integer::sum) <= BUILDS_PER_ANSWER) {
                characters += line.length();
                if (characters <= MOST_CHARACTERS) {
                    kept.add(line);
                }
            }
        }
        folder.write(key, String.join("\n", kept).getBytes(UTF_8));
    }
}
