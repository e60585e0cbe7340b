package dev.modus.internal.transport.registry;

/**
 * The user name and secret for one registry.
 *
 * @param secret a password, or an identity token
 */
public record Credential(String username, String secret) {
    /** The user name that Docker and its helpers give an identity token. */
    static final String TOKEN_USER = "<token>";

    /** Whether the secret is an OAuth refresh token, to be traded at the registry's token service. */
    public boolean isIdentityToken() {
        return username.equals(TOKEN_USER);
    }

    /** The user name alone, so that no log shows the secret. */
    @Override
    public String toString() {
        return username;
    }
}
