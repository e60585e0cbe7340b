package dev.modus.internal.reasons;

import java.util.ArrayList;
import java.util.List;

/** Pairs the items of two versions of a list in order, as {@code diff} pairs lines. */
final class Alignment {
    /** Two stretches that would need a larger table than this stay unpaired. */
    private static final long LARGEST_TABLE = 4_000_000;

    /** The indexes of one item in the two lists. */
    record Pair(int before, int now) {}

    private Alignment() {}

    /** Returns a longest common subsequence. */
    static List<Pair> of(List<String> before, List<String> now) {
        int shorter = Math.min(before.size(), now.size());
        List<Pair> pairs = new ArrayList<>();
        int head = 0;
        for (; head < shorter && before.get(head).equals(now.get(head)); head++) {
            pairs.add(new Pair(head, head));
        }
        int tail = 0;
        while (head + tail < shorter && before.get(before.size() - 1 - tail).equals(now.get(now.size() - 1 - tail))) {
            tail++;
        }
        addMiddle(before.subList(head, before.size() - tail), now.subList(head, now.size() - tail), head, pairs);
        for (; tail > 0; tail--) {
            pairs.add(new Pair(before.size() - tail, now.size() - tail));
        }
        return pairs;
    }

    private static void addMiddle(List<String> before, List<String> now, int offset, List<Pair> pairs) {
        if ((long) before.size() * now.size() > LARGEST_TABLE) {
            return;
        }
        // Each cell holds the most pairs that the rest of the two lists can make.
        int[][] most = new int[before.size() + 1][now.size() + 1];
        for (int i = before.size() - 1; i >= 0; i--) {
            for (int j = now.size() - 1; j >= 0; j--) {
                most[i][j] = before.get(i).equals(now.get(j))
                        ? most[i + 1][j + 1] + 1
                        : Math.max(most[i + 1][j], most[i][j + 1]);
            }
        }
        for (int i = 0, j = 0; i < before.size() && j < now.size(); ) {
            if (before.get(i).equals(now.get(j))) {
                pairs.add(new Pair(offset + i++, offset + j++));
            } else if (most[i + 1][j] >= most[i][j + 1]) {
                i++;
            } else {
                j++;
            }
        }
    }
}
