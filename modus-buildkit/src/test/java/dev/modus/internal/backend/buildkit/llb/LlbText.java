package dev.modus.internal.backend.buildkit.llb;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.modus.internal.backend.buildkit.wire.Llb.Definition;
import dev.modus.internal.backend.buildkit.wire.Llb.ExecOp;
import dev.modus.internal.backend.buildkit.wire.Llb.FileAction;
import dev.modus.internal.backend.buildkit.wire.Llb.FileActionCopy;
import dev.modus.internal.backend.buildkit.wire.Llb.Mount;
import dev.modus.internal.backend.buildkit.wire.Llb.NetMode;
import dev.modus.internal.backend.buildkit.wire.Llb.Op;
import dev.modus.internal.backend.buildkit.wire.Llb.OpMetadata;
import dev.modus.internal.backend.buildkit.wire.Llb.UserOpt;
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
        for (ByteString bytes : definition.getDefList()) {
            String digest = Digest.of(bytes.toByteArray()).toString();
            text.op(Op.parseFrom(bytes), definition.getMetadataOrDefault(digest, OpMetadata.getDefaultInstance()));
            text.digests.add(digest);
        }
        return text.out.toString();
    }

    private void op(Op op, OpMetadata metadata) {
        List<String> inputs = op.getInputsList().stream()
                .map(input -> "#" + digests.indexOf(input.getDigest()) + "." + input.getIndex())
                .toList();
        out.append("#%d %s%s%s\n"
                .formatted(
                        digests.size(),
                        metadata.getDescriptionOrDefault("llb.customname", "result"),
                        inputs.isEmpty() ? "" : " <- " + String.join(" ", inputs),
                        metadata.getIgnoreCache() ? " (ignore the cache)" : ""));
        if (op.hasSource()) {
            line(
                    op.getSource().getIdentifier(),
                    op.getSource().getAttrsMap(),
                    op.getPlatform().getArchitecture());
        } else if (op.hasExec()) {
            exec(op.getExec());
        }
        op.getFile().getActionsList().forEach(this::action);
    }

    private void exec(ExecOp exec) {
        // Of a merge's script, only what follows the functions.
        for (String arg : exec.getMeta().getArgsList()) {
            arg.replaceFirst("(?s).*unset SHLVL;", "...").lines().forEach(text -> line("arg", text));
        }
        line("env", exec.getMeta().getEnvList());
        line(
                "in",
                exec.getMeta().getCwd(),
                "as",
                Text.quote(exec.getMeta().getUser()),
                exec.getNetwork() == NetMode.UNSET ? "SANDBOXED" : exec.getNetwork());
        for (Mount mount : exec.getMountsList()) {
            String id = mount.getCacheOpt().getID()
                    + mount.getSecretOpt().getID()
                    + mount.getSSHOpt().getID();
            line(
                    mount.getMountType().name().toLowerCase(Locale.ROOT),
                    mount.getDest(),
                    id,
                    mount.getInput() < 0 ? "" : "from " + mount.getInput(),
                    mount.getOutput() < 0 ? "" : "to " + mount.getOutput(),
                    mount.getReadonly() ? "read-only" : "");
        }
    }

    private void action(FileAction action) {
        FileActionCopy copy = action.getCopy();
        String what = switch (action.getActionCase()) {
            case COPY -> "copy " + action.getSecondaryInput() + ":" + copy.getSrc() + " " + copy.getDest();
            case MKFILE -> "write " + action.getMkfile().getPath();
            case MKDIR -> "mkdir " + action.getMkdir().getPath();
            default -> "remove " + action.getRm().getPath();
        };
        line(
                what,
                action.hasCopy() && !copy.getDirCopyContents() ? "by name" : "",
                copy.hasOwner() ? "owner " + account(copy.getOwner().getUser()) : "",
                copy.getMode() > 0 ? "mode " + Integer.toOctalString(copy.getMode()) : "",
                action.getInput() < 0 ? "" : "onto " + action.getInput(),
                action.getOutput() < 0 ? "" : "to " + action.getOutput());
    }

    private static String account(UserOpt account) {
        return account.hasByName()
                ? account.getByName().getName() + " of " + account.getByName().getInput()
                : Integer.toString(account.getByID());
    }

    private void line(Object... words) {
        out.append("   ");
        for (Object word : words) {
            out.append(word.toString().isEmpty() ? "" : " " + word);
        }
        out.append('\n');
    }
}
