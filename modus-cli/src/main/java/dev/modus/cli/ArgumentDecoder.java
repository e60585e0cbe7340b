package dev.modus.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Repairs arguments that Java has decoded as ASCII, as it does under {@code LC_ALL=C} when the launcher is not used. */
final class ArgumentDecoder {
    private ArgumentDecoder() {}

    static String[] intact(String[] args) {
        if (String.join("", args).indexOf('\uFFFD') < 0) {
            return args;
        }
        try {
            // Each word ends in a zero byte, so the last piece is empty.
            String[] words = new String(Files.readAllBytes(Path.of("/proc/self/cmdline")), UTF_8).split("\0", -1);
            int end = words.length - 1;
            return end > args.length ? Arrays.copyOfRange(words, end - args.length, end) : args;
        } catch (IOException notLinux) {
            return args;
        }
    }
}
