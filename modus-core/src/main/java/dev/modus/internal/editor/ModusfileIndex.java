package dev.modus.internal.editor;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;

/** The Modusfiles that have been found on the disk. While it searches again, other threads get the last result. */
final class ModusfileIndex {
    private final List<Path> folders;
    private final Map<Path, Set<Path>> nearOpenFiles = new ConcurrentHashMap<>();
    private volatile Memo<ModusfileFinder.Found> inFolders;

    /** The folders are searched when they are first needed. */
    ModusfileIndex(List<Path> folders) {
        this.folders = List.copyOf(folders);
        this.inFolders = new Memo<>(() -> ModusfileFinder.below(this.folders));
    }

    /** The files in the folders, and those near the open files, which may lie outside them. */
    Set<Path> files(Set<Path> open) {
        Set<Path> files = new TreeSet<>(inFolders.get().files());
        open.forEach(file -> files.addAll(nearOpenFiles.computeIfAbsent(file, ModusfileFinder::near)));
        return files;
    }

    boolean isComplete() {
        return inFolders.get().complete();
    }

    synchronized void searchAgain() {
        ModusfileFinder.Found found = ModusfileFinder.below(folders);
        inFolders = new Memo<>(() -> found);
        nearOpenFiles.clear();
    }
}
