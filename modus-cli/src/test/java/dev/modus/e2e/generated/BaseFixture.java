package dev.modus.e2e.generated;

import java.util.List;

/**
 * An image that recipes start from.
 *
 * @param tree the awkward files that it ends up with
 * @param user the user in its config, or the empty string
 * @param workdir the working directory in its config, or the empty string
 */
record BaseFixture(String reference, List<List<Node>> layers, List<Node> tree, String user, String workdir) {
    static final BaseFixture SCRATCH = new BaseFixture("scratch", List.of(), List.of(), "", "");

    boolean hasShell() {
        return layers.stream()
                .flatMap(List::stream)
                .anyMatch(node -> node.path().equals("/bin/sh"));
    }
}
