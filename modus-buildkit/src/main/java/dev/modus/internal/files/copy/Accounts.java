package dev.modus.internal.files.copy;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.files.tree.Owner;
import dev.modus.internal.step.UserGroup;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The users and groups of an image. */
public final class Accounts {
    private static final String USERS = "/etc/passwd";
    private static final String GROUPS = "/etc/group";
    private static final int NAME = 0;
    private static final int ID = 2;
    private static final int PRIMARY_GROUP = 3;
    private static final int MAX_BYTES = 10 << 20;

    private final FileTree image;

    public Accounts(FileTree image) {
        this.image = image;
    }

    /** The ids that {@code chown} means by {@code user[:group]}. A number alone stands for the group as well. */
    Owner ownerOfCopies(String account) {
        UserGroup parsed = UserGroup.parse(account);
        return ids(parsed.user(), parsed.groupOfCopies());
    }

    /** As {@link #ownerOfCopies}, but a name that the image lacks is passed over, as BuildKit does. */
    Owner ownerOfNewDirectory(String account) {
        UserGroup parsed = UserGroup.parse(account);
        String group = parsed.group();
        if (!isKnown(parsed.user(), USERS)) {
            return ids("root", group != null && isKnown(group, GROUPS) ? group : null);
        }
        return ownerOfCopies(group == null || isKnown(group, GROUPS) ? account : parsed.user());
    }

    private boolean isKnown(String name, String file) {
        return UserGroup.fixedId(name).isPresent()
                || lookUp(file, NAME, name, ID).isPresent();
    }

    /** The ids of a process that runs as {@code user[:group]}. With no group it has the user's own, or else 0. */
    public Owner ofProcess(String account) {
        UserGroup parsed = UserGroup.parse(account);
        return ids(parsed.user(), parsed.group());
    }

    private Owner ids(String user, @Nullable String group) {
        long uid = id(user, "user", USERS);
        if (group != null) {
            return new Owner(uid, id(group, "group", GROUPS));
        }
        Optional<Long> primary =
                uid == 0 ? Optional.empty() : lookUp(USERS, UserGroup.isNumber(user) ? ID : NAME, user, PRIMARY_GROUP);
        return new Owner(uid, primary.orElse(0L));
    }

    private long id(String name, String kind, String file) {
        OptionalLong fixed = UserGroup.fixedId(name);
        if (fixed.isPresent()) {
            return fixed.getAsLong();
        }
        return lookUp(file, NAME, name, ID)
                .orElseThrow(() -> new ModusException(
                        Diagnostic.error(null, "the image has no " + kind + " " + Text.quote(name) + " in " + file)
                                .withHelp("add the " + kind + " in an earlier step, or give a number")));
    }

    private Optional<Long> lookUp(String file, int keyField, String key, int valueField) {
        return read(file)
                .lines()
                .map(line -> line.strip().split(":", -1))
                .filter(fields -> fields.length > valueField && fields[keyField].equals(key))
                .map(fields -> fields[valueField])
                .filter(UserGroup::isNumber)
                .findFirst()
                .map(Long::parseLong);
    }

    private String read(String file) {
        FileEntry entry = image.find(image.resolve(file));
        if (entry == null) {
            return "";
        }
        try (InputStream in = entry.content().open()) {
            return new String(in.readNBytes(MAX_BYTES), UTF_8);
        } catch (IOException e) {
            throw new ModusException(
                    Diagnostic.error(null, "cannot read " + file + " in the image: " + Text.reason(e)), e);
        }
    }
}
