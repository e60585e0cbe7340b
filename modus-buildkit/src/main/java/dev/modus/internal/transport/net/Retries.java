package dev.modus.internal.transport.net;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;

/** Repeats an operation on a server a bounded number of times, as long as its errors look temporary. */
public final class Retries {
    /** An operation that starts from the beginning each time. */
    public interface Attempt<T> {
        T run() throws IOException;
    }

    public static final int MAX_ATTEMPTS = 5;
    // Each stall has cost a whole time-out already.
    private static final int MAX_STALLS = 2;
    private static final long FIRST_PAUSE_MILLIS = 200;
    private static final Duration MAX_TOTAL_DELAY = Duration.ofSeconds(60);

    private final Predicate<IOException> worthRepeating;
    private int attempts;
    private int stalls;
    private Duration waited = Duration.ZERO;

    /** For an operation that does no harm if it is done twice. */
    public Retries() {
        this.worthRepeating = this::isWorthRepeating;
    }

    /** For an operation that may be repeated only after certain errors. */
    public Retries(Predicate<IOException> worthRepeating) {
        this.worthRepeating = worthRepeating;
    }

    public <T> T run(Attempt<T> attempt) throws IOException {
        while (true) {
            attempts++;
            try {
                return attempt.run();
            } catch (IOException e) {
                Duration pause = pauseAfter(e);
                waited = waited.plus(pause);
                if (!worthRepeating.test(RequestFailure.unwrap(e))
                        || attempts == MAX_ATTEMPTS
                        || waited.compareTo(MAX_TOTAL_DELAY) > 0) {
                    throw e;
                }
                sleep(pause);
            }
        }
    }

    public int attempts() {
        return attempts;
    }

    private boolean isWorthRepeating(IOException fault) {
        if (fault instanceof HttpRefusal refusal) {
            return refusal.isPassing();
        } else if (fault instanceof SocketTimeoutException) {
            return ++stalls < MAX_STALLS;
        } else if (fault instanceof ProxyRefusal refusal) {
            return refusal.isPassing();
        } else if (fault instanceof ConnectException) {
            // At the first attempt the address is most likely wrong. Later, the server may be restarting.
            return attempts > 1;
        }
        return Tls.wasDropped(fault)
                || (fault instanceof SSLException
                        && !(fault instanceof SSLHandshakeException)
                        && !Tls.metPlainText(fault));
    }

    /** Whether a fault that we know only from the words of git or BuildKit looks temporary. */
    public static boolean soundsPassing(String message) {
        Matcher status = Pattern.compile("(?:HTTP status|HTTP|returned error:) (\\d{3})\\b")
                .matcher(message);
        if (status.find()) {
            return HttpResponse.isPassingFault(Integer.parseInt(status.group(1)));
        }
        return Pattern.compile("(?i)(?:unexpected|early|:) EOF|cut short|connection reset|broken pipe|empty reply"
                        + "|transfer closed|unexpected disconnect|RPC failed; curl|closed idle connection|stream error")
                .matcher(message)
                .find();
    }

    /** How long to wait after a number of failed attempts. */
    public static Duration pause(int attempts) {
        long doubled = FIRST_PAUSE_MILLIS << (attempts - 1);
        // The delay is partly random, so that parallel transfers do not all retry at once.
        return Duration.ofMillis(doubled + ThreadLocalRandom.current().nextLong(doubled / 2));
    }

    private Duration pauseAfter(IOException fault) {
        Duration pause = pause(attempts);
        return fault instanceof HttpRefusal refusal && refusal.retryAfter().compareTo(pause) > 0
                ? refusal.retryAfter()
                : pause;
    }

    private static void sleep(Duration pause) throws InterruptedIOException {
        try {
            Thread.sleep(pause.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        }
    }
}
