package dev.modus.internal.transport.remote;

import dev.modus.internal.util.Text;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An address, and apart from it the user and the password that it had. Only HTTP and HTTPS addresses have those.
 *
 * @param url safe to show and to store
 */
record UrlLogin(String url, String user, String password) {
    private static final Pattern WITH_LOGIN = Pattern.compile("(?is)(https?://)([^/?#]*)@(.*)");

    static UrlLogin of(String url) {
        Matcher parts = WITH_LOGIN.matcher(url);
        if (!parts.matches()) {
            return new UrlLogin(url, "", "");
        }
        String[] login = parts.group(2).split(":", 2);
        return new UrlLogin(
                parts.group(1) + parts.group(3),
                Text.percentDecoded(login[0]),
                login.length > 1 ? Text.percentDecoded(login[1]) : "");
    }

    boolean isGiven() {
        return !user.isEmpty() || !password.isEmpty();
    }

    @Override
    public String toString() {
        return url;
    }
}
