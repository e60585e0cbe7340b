package dev.modus.internal.shell;

/** What can be told of a container's user without reading its image. */
public final class Users {
    private Users() {}

    /** Whether {@code user} or {@code user:group} is root in root's group. The empty user is. */
    public static boolean isRoot(String user) {
        for (String name : user.split(":", -1)) {
            if (!name.isEmpty() && !name.equals("root") && !name.equals("0")) {
                return false;
            }
        }
        return true;
    }
}
