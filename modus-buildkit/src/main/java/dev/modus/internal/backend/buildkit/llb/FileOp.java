package dev.modus.internal.backend.buildkit.llb;

import com.google.protobuf.ByteString;
import dev.modus.internal.backend.buildkit.wire.Llb.Account;
import dev.modus.internal.backend.buildkit.wire.Llb.AccountName;
import dev.modus.internal.backend.buildkit.wire.Llb.CopyFiles;
import dev.modus.internal.backend.buildkit.wire.Llb.FileChange;
import dev.modus.internal.backend.buildkit.wire.Llb.FileChanges;
import dev.modus.internal.backend.buildkit.wire.Llb.MakeDirectory;
import dev.modus.internal.backend.buildkit.wire.Llb.MakeFile;
import dev.modus.internal.backend.buildkit.wire.Llb.Op;
import dev.modus.internal.backend.buildkit.wire.Llb.Owner;
import dev.modus.internal.backend.buildkit.wire.Llb.Remove;
import dev.modus.plan.Copy;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts together an op that changes files without a container. However many changes it makes, it is one layer. */
final class FileOp {
    private static final int KEEP = -1;
    private static final String PROBE_COPY = "/.modus-probe";

    private final Inputs inputs = new Inputs();
    private final List<FileChange.Builder> changes = new ArrayList<>();
    private final int base;

    FileOp(@Nullable LlbOutput base) {
        this.base = inputs.indexOf(base);
    }

    /** The settings that make a copy behave as {@code COPY} does. */
    static CopyFiles.Builder copying(String source, String destination) {
        return CopyFiles.newBuilder()
                .setSource(source)
                .setDestination(destination)
                .setMode(KEEP)
                .setTime(KEEP)
                .setFollowLink(true)
                .setContentsOnly(true)
                .setMakeParents(true)
                .setWildcards(true)
                .setAllowNoMatch(true);
    }

    FileOp copy(@Nullable LlbOutput from, CopyFiles.Builder copy) {
        changes.add(FileChange.newBuilder().setFrom(inputs.indexOf(from)).setCopy(copy));
        return this;
    }

    /** Copies with the mode that a step asks for. An owner's names are looked up in {@code accounts}. */
    FileOp copy(
            @Nullable LlbOutput from,
            CopyFiles.Builder copy,
            Copy step,
            @Nullable String owner,
            @Nullable LlbOutput accounts) {
        if (owner != null) {
            String[] names = owner.split(":", 2);
            Owner.Builder resolved = Owner.newBuilder().setUser(account(names[0], accounts));
            copy.setOwner(names.length == 1 ? resolved : resolved.setGroup(account(names[1], accounts)));
        }
        Integer mode = step.mode();
        if (mode != null) {
            // Left to themselves, newer engines give the copy's mode to the parents that they create.
            String parent =
                    copy.getDestination().substring(0, copy.getDestination().lastIndexOf('/') + 1);
            MakeDirectory.Builder parents = directory(parent);
            add(FileChange.newBuilder().setDirectory(copy.hasOwner() ? parents.setOwner(copy.getOwner()) : parents));
            copy.setMode(mode);
        }
        return copy(from, copy);
    }

    private Account.Builder account(String name, @Nullable LlbOutput accounts) {
        Account.Builder account = Account.newBuilder();
        if (name.matches("[0-9]+")) {
            return account.setId(Integer.parseUnsignedInt(name));
        } else if (name.equals("root") || accounts == null) {
            // With no file to look in, any other name is reported by the check of `NamedOwner`.
            return account.setId(0);
        }
        return account.setNamed(AccountName.newBuilder().setName(name).setInput(inputs.indexOf(accounts)));
    }

    FileOp makeDirectory(String path) {
        return add(FileChange.newBuilder().setDirectory(directory(path)));
    }

    private static MakeDirectory.Builder directory(String path) {
        return MakeDirectory.newBuilder()
                .setPath(path)
                .setMode(0755)
                .setMakeParents(true)
                .setTime(KEEP);
    }

    FileOp makeFile(String path, String content) {
        return add(FileChange.newBuilder()
                .setFile(MakeFile.newBuilder()
                        .setPath(path)
                        .setMode(0644)
                        .setContent(ByteString.copyFromUtf8(content))));
    }

    /** A probe's output is copied in and removed again; a mark is the name of a file to remove, which is not there. */
    FileOp dependOn(CacheKeys keys) {
        for (LlbOutput probe : keys.probes()) {
            copy(probe, copying(CacheKeys.PROBE_OUTPUT, PROBE_COPY)).remove(PROBE_COPY);
        }
        return keys.mark() == null ? this : remove("/.modus-" + keys.mark());
    }

    private FileOp remove(String path) {
        return add(FileChange.newBuilder()
                .setRemove(Remove.newBuilder().setPath(path).setAllowMissing(true)));
    }

    private FileOp add(FileChange.Builder change) {
        changes.add(change.setFrom(Inputs.NONE));
        return this;
    }

    Inputs inputs() {
        return inputs;
    }

    /** Each change works on the result of the one before, and only the last is an output. */
    Op.Builder op() {
        FileChanges.Builder chain = FileChanges.newBuilder();
        for (int i = 0; i < changes.size(); i++) {
            chain.addChanges(changes.get(i)
                    .setOnto(i == 0 ? base : inputs.trees().size() + i - 1)
                    .setOutput(i == changes.size() - 1 ? 0 : Inputs.NONE));
        }
        return Op.newBuilder().setFiles(chain);
    }
}
