package dev.modus.internal.step;

import java.util.Locale;
import java.util.regex.Pattern;

/** The stop signals that a Linux container can be given. */
final class Signals {
    private static final Pattern SIGNAL =
            Pattern.compile("[1-9]\\d?|(SIG)?(ABRT|ALRM|BUS|CHLD|CLD|CONT|FPE|HUP|ILL|INT|IO"
                    + "|IOT|KILL|PIPE|POLL|PROF|PWR|QUIT|SEGV|STKFLT|STOP|SYS|TERM|TRAP|TSTP|TTIN|TTOU|URG|USR1|USR2|VTALRM"
                    + "|WINCH|XCPU|XFSZ|RTMIN(\\+([1-9]|1[0-5]))?|RTMAX(-([1-9]|1[0-4]))?)");

    private Signals() {}

    static boolean isSignal(String text) {
        return SIGNAL.matcher(text.toUpperCase(Locale.ROOT)).matches();
    }
}
