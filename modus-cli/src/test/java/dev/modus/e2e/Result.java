package dev.modus.e2e;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;

/** How a process ended, and what it printed. */
record Result(String command, int exit, String out, String err) {
    static final ObjectMapper JSON = new ObjectMapper();

    /** Fails, showing all that was printed, unless the exit code is this one. */
    Result exits(int expected) {
        if (exit != expected) {
            throw new AssertionError("expected exit code " + expected + " from " + this);
        }
        return this;
    }

    JsonNode json() {
        return Io.get(() -> JSON.readTree(out));
    }

    /** The image ids in the output of {@code modus build --json}, in the order of the answers. */
    List<String> digests() {
        return json().findValuesAsText("digest");
    }

    @Override
    public String toString() {
        return command + "\n--- exit code " + exit + "\n--- stdout\n" + out + "--- stderr\n" + err;
    }
}
