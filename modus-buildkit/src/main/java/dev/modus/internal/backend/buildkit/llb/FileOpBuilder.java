package dev.modus.internal.backend.buildkit.llb;

import com.google.protobuf.ByteString;
import dev.modus.internal.backend.buildkit.wire.Llb.ChownOpt;
import dev.modus.internal.backend.buildkit.wire.Llb.FileAction;
import dev.modus.internal.backend.buildkit.wire.Llb.FileActionCopy;
import dev.modus.internal.backend.buildkit.wire.Llb.FileActionMkDir;
import dev.modus.internal.backend.buildkit.wire.Llb.FileActionMkFile;
import dev.modus.internal.backend.buildkit.wire.Llb.FileActionRm;
import dev.modus.internal.backend.buildkit.wire.Llb.FileOp;
import dev.modus.internal.backend.buildkit.wire.Llb.NamedUserOpt;
import dev.modus.internal.backend.buildkit.wire.Llb.Op;
import dev.modus.internal.backend.buildkit.wire.Llb.UserOpt;
import dev.modus.internal.step.NewDirectory;
import dev.modus.internal.step.UserGroup;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Access;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Builds a {@code FileOp}, which changes files without a container. All of its actions make one layer. */
final class FileOpBuilder {
    private static final int KEEP = -1;
    private static final int DIRECTORY_MODE = 0755;
    private static final String PROBE_COPY = "/.modus-probe";

    private final Inputs inputs = new Inputs();
    private final List<FileAction.Builder> actions = new ArrayList<>();
    private final int base;

    FileOpBuilder(@Nullable LlbOutput base) {
        this.base = inputs.indexOf(base);
    }

    /** The settings that make a copy behave as {@code COPY} does. */
    static FileActionCopy.Builder copying(String source, String destination) {
        return FileActionCopy.newBuilder()
                .setSrc(source)
                .setDest(destination)
                .setMode(KEEP)
                .setTimestamp(KEEP)
                .setFollowSymlink(true)
                .setDirCopyContents(true)
                .setCreateDestPath(true)
                .setAllowWildcard(true)
                .setAllowEmptyWildcard(true);
    }

    FileOpBuilder copy(@Nullable LlbOutput from, FileActionCopy.Builder copy) {
        actions.add(
                FileAction.newBuilder().setSecondaryInput(inputs.indexOf(from)).setCopy(copy));
        return this;
    }

    /** Copies with the mode and the owner that a step asks for. */
    FileOpBuilder copy(
            @Nullable LlbOutput from, FileActionCopy.Builder copy, Access access, FileCopies.Placement place) {
        if (place.owner() != null) {
            copy.setOwner(owner(place.owner(), place.accounts()));
        }
        Integer mode = access.octalMode();
        if (mode != null && mode != DIRECTORY_MODE && !access.onParents()) {
            makeDirectoriesOf(from, copy);
        }
        return copy(from, mode == null ? copy : copy.setMode(mode));
    }

    /** Newer engines give a copy's mode to the directories that it makes, so those are made before it. */
    private void makeDirectoriesOf(@Nullable LlbOutput from, FileActionCopy.Builder copy) {
        if (copy.getDest().endsWith("/") && !ImagePaths.hasWildcard(copy.getSrc())) {
            FileActionMkDir.Builder parents = directory(copy.getDest());
            add(FileAction.newBuilder().setMkdir(copy.hasOwner() ? parents.setOwner(copy.getOwner()) : parents));
        } else {
            // Which directories those are depends on what the source is. The same copy makes them, here without
            // its mode and without the contents of directories.
            copy(from, copy.clone().clearExcludePatterns().addExcludePatterns("*"));
        }
    }

    private ChownOpt.Builder owner(String owner, @Nullable LlbOutput accounts) {
        UserGroup parsed = UserGroup.parse(owner);
        ChownOpt.Builder resolved = ChownOpt.newBuilder().setUser(account(parsed.user(), accounts));
        return parsed.group() == null ? resolved : resolved.setGroup(account(parsed.group(), accounts));
    }

    private UserOpt.Builder account(String name, @Nullable LlbOutput accounts) {
        UserOpt.Builder account = UserOpt.newBuilder();
        OptionalLong id = UserGroup.fixedId(name);
        if (id.isPresent() || accounts == null) {
            // With no account file to look in, OwnerCheck reports the name.
            return account.setByID((int) id.orElse(0));
        }
        return account.setByName(NamedUserOpt.newBuilder().setName(name).setInput(inputs.indexOf(accounts)));
    }

    FileOpBuilder makeDirectory(String path) {
        return add(FileAction.newBuilder().setMkdir(directory(path)));
    }

    /** Makes a working directory. Its owner's names are looked up in {@code accounts}. */
    void makeDirectory(NewDirectory wanted, @Nullable LlbOutput accounts) {
        FileActionMkDir.Builder action = directory(wanted.path());
        add(FileAction.newBuilder()
                .setMkdir(wanted.owner().isEmpty() ? action : action.setOwner(owner(wanted.owner(), accounts))));
    }

    /** Makes a directory in the root, with the action that Docker uses for a cache. The engine applies its umask. */
    FileOpBuilder makeDirectory(String path, int mode, String owner) {
        return add(FileAction.newBuilder()
                .setMkdir(directory(path).setMakeParents(false).setMode(mode).setOwner(owner(owner, null))));
    }

    private static FileActionMkDir.Builder directory(String path) {
        return FileActionMkDir.newBuilder()
                .setPath(path)
                .setMode(DIRECTORY_MODE)
                .setMakeParents(true)
                .setTimestamp(KEEP);
    }

    /** Makes a file for our own use, which is dated 1970. */
    FileOpBuilder makeFile(String path, String content) {
        return add(FileAction.newBuilder().setMkfile(file(path, content, 0644)));
    }

    FileOpBuilder makeFile(String path, String content, int mode) {
        return add(FileAction.newBuilder().setMkfile(file(path, content, mode).setTimestamp(KEEP)));
    }

    private static FileActionMkFile.Builder file(String path, String content, int mode) {
        return FileActionMkFile.newBuilder().setPath(path).setMode(mode).setData(ByteString.copyFromUtf8(content));
    }

    /**
     * Adds the keys as actions that leave no trace. A probe's output is copied in and removed again. The mark becomes
     * the name of a file to remove, which does not exist.
     */
    FileOpBuilder dependOn(CacheKeys keys) {
        for (LlbOutput probe : keys.probes()) {
            copy(probe, copying(CacheKeys.PROBE_OUTPUT, PROBE_COPY)).remove(PROBE_COPY);
        }
        return keys.mark() == null ? this : remove("/.modus-" + keys.mark());
    }

    private FileOpBuilder remove(String path) {
        return add(FileAction.newBuilder()
                .setRm(FileActionRm.newBuilder().setPath(path).setAllowNotFound(true)));
    }

    private FileOpBuilder add(FileAction.Builder action) {
        actions.add(action.setSecondaryInput(Inputs.NONE));
        return this;
    }

    Inputs inputs() {
        return inputs;
    }

    /** Each action works on the result of the one before, and only the last is an output. */
    Op.Builder op() {
        FileOp.Builder chain = FileOp.newBuilder();
        for (int i = 0; i < actions.size(); i++) {
            chain.addActions(actions.get(i)
                    .setInput(i == 0 ? base : inputs.trees().size() + i - 1)
                    .setOutput(i == actions.size() - 1 ? 0 : Inputs.NONE));
        }
        return Op.newBuilder().setFile(chain);
    }
}
