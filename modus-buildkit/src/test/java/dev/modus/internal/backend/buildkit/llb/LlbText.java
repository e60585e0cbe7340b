package dev.modus.internal.backend.buildkit.llb;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.modus.internal.backend.buildkit.wire.Llb.Account;
import dev.modus.internal.backend.buildkit.wire.Llb.CopyFiles;
import dev.modus.internal.backend.buildkit.wire.Llb.Definition;
import dev.modus.internal.backend.buildkit.wire.Llb.Exec;
import dev.modus.internal.backend.buildkit.wire.Llb.FileChange;
import dev.modus.internal.backend.buildkit.wire.Llb.Mount;
import dev.modus.internal.backend.buildkit.wire.Llb.Notes;
import dev.modus.internal.backend.buildkit.wire.Llb.Op;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.util.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Shows a definition as the engine would read it, with each op's position in place of its digest. */
final class LlbText {
    private final StringBuilder out = new StringBuilder();
    private final List<String> digests = new ArrayList<>();

    static String of(Definition definition) throws InvalidProtocolBufferException {
        LlbText text = new LlbText();
        for (ByteString bytes : definition.getOpsList()) {
            String digest = Digest.of(bytes.toByteArray()).toString();
            text.op(Op.parseFrom(bytes), definition.getNotesOrDefault(digest, Notes.getDefaultInstance()));
            text.digests.add(digest);
        }
        return text.out.toString();
    }

    private void op(Op op, Notes notes) {
        List<String> inputs = op.getInputsList().stream()
                .map(edge -> "#" + digests.indexOf(edge.getDigest()) + "." + edge.getOutput())
                .toList();
        out.append("#%d %s%s%s\n"
                .formatted(
                        digests.size(),
                        notes.getDescriptionOrDefault("llb.customname", "result"),
                        inputs.isEmpty() ? "" : " <- " + String.join(" ", inputs),
                        notes.getIgnoreCache() ? " (ignore the cache)" : ""));
        if (op.hasSource()) {
            line(
                    op.getSource().getUrl(),
                    op.getSource().getAttributesMap(),
                    op.getPlatform().getArchitecture());
        } else if (op.hasExec()) {
            exec(op.getExec());
        }
        op.getFiles().getChangesList().forEach(this::change);
    }

    private void exec(Exec exec) {
        // Of a merge's script, only what follows the functions.
        for (String arg : exec.getCommand().getArgsList()) {
            arg.replaceFirst("(?s).*unset SHLVL;", "...").lines().forEach(text -> line("arg", text));
        }
        line("env", exec.getCommand().getEnvList());
        line(
                "in",
                exec.getCommand().getWorkdir(),
                "as",
                Text.quote(exec.getCommand().getUser()),
                exec.getNetwork());
        for (Mount mount : exec.getMountsList()) {
            String id = mount.getCache().getId()
                    + mount.getSecret().getId()
                    + mount.getSsh().getId();
            line(
                    mount.getKind().name().toLowerCase(Locale.ROOT),
                    mount.getPath(),
                    id,
                    mount.getInput() < 0 ? "" : "from " + mount.getInput(),
                    mount.getOutput() < 0 ? "" : "to " + mount.getOutput(),
                    mount.getReadOnly() ? "read-only" : "");
        }
    }

    private void change(FileChange change) {
        CopyFiles copy = change.getCopy();
        String what = switch (change.getKindCase()) {
            case COPY -> "copy " + change.getFrom() + ":" + copy.getSource() + " " + copy.getDestination();
            case FILE -> "write " + change.getFile().getPath();
            case DIRECTORY -> "mkdir " + change.getDirectory().getPath();
            default -> "remove " + change.getRemove().getPath();
        };
        line(
                what,
                change.hasCopy() && !copy.getContentsOnly() ? "by name" : "",
                copy.hasOwner() ? "owner " + account(copy.getOwner().getUser()) : "",
                copy.getMode() > 0 ? "mode " + Integer.toOctalString(copy.getMode()) : "",
                change.getOnto() < 0 ? "" : "onto " + change.getOnto(),
                change.getOutput() < 0 ? "" : "to " + change.getOutput());
    }

    private static String account(Account account) {
        return account.hasNamed()
                ? account.getNamed().getName() + " of " + account.getNamed().getInput()
                : Integer.toString(account.getId());
    }

    private void line(Object... words) {
        out.append("   ");
        for (Object word : words) {
            out.append(word.toString().isEmpty() ? "" : " " + word);
        }
        out.append('\n');
    }
}
