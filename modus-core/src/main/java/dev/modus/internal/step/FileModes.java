package dev.modus.internal.step;

import dev.modus.internal.util.Text;
import dev.modus.plan.Access;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The argument of {@code chmod}: octal digits, or a symbolic mode such as {@code u+x,go=rX}. */
public final class FileModes {
    private static final String CLAUSE = "[ugoa]*(?:[-+=](?:[ugo]|[rwxXst]*))+";
    private static final Pattern OPERATION = Pattern.compile("([-+=])([ugo]|[rwxXst]*)");

    private FileModes() {}

    /**
     * The mode as {@link Access} holds it.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static String normalise(String mode) {
        if (mode.matches("0*[0-7]{1,4}")) {
            return Integer.toOctalString(Integer.parseInt(mode, 8));
        }
        if (Stream.of(mode.split(",", -1)).allMatch(clause -> clause.length() < 100 && clause.matches(CLAUSE))) {
            return mode;
        }
        throw new IllegalArgumentException(Text.quote(mode)
                + " is no mode; write it in octal, such as \"755\" or \"0640\", or as chmod does, such as \"u+x\"");
    }

    /** The permission bits of a file that had {@code bits}, once {@code access} applies to it. */
    public static int apply(Access access, int bits, boolean isDirectory) {
        String symbolic = access.symbolicMode();
        if (symbolic == null) {
            return Objects.requireNonNullElse(access.octalMode(), bits);
        }
        boolean searchable = isDirectory || (bits & 0111) != 0;
        int result = bits;
        for (String clause : symbolic.split(",", -1)) {
            int who = who(clause);
            for (Matcher operation = OPERATION.matcher(clause); operation.find(); ) {
                int named = permissions(operation.group(2), result, searchable) & who;
                result = switch (operation.group(1)) {
                    case "+" -> result | named;
                    case "-" -> result & ~named;
                    default -> (result & ~who) | named;
                };
            }
        }
        return result;
    }

    /** The bits that a clause may change. With no letters it is all of them: a build has no umask. */
    private static int who(String clause) {
        int who = 0;
        for (int i = 0; "ugoa".indexOf(clause.charAt(i)) >= 0; i++) {
            who |= switch (clause.charAt(i)) {
                case 'u' -> 04700;
                case 'g' -> 02070;
                case 'o' -> 01007;
                default -> 07777;
            };
        }
        return who == 0 ? 07777 : who;
    }

    private static int permissions(String letters, int current, boolean searchable) {
        int bits = 0;
        for (int i = 0; i < letters.length(); i++) {
            bits |= switch (letters.charAt(i)) {
                case 'r' -> 0444;
                case 'w' -> 0222;
                case 'x' -> 0111;
                case 'X' -> searchable ? 0111 : 0;
                case 's' -> 06000;
                case 't' -> 01000;
                case 'u' -> ((current >> 6) & 7) * 0111;
                case 'g' -> ((current >> 3) & 7) * 0111;
                default -> (current & 7) * 0111;
            };
        }
        return bits;
    }
}
