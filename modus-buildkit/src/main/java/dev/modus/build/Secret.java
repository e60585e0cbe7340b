package dev.modus.build;

/** Bytes for {@code with_secret}, wrapped so that no log or message shows them by accident. */
public final class Secret {
    private final byte[] value;

    /** Keeps a copy of the bytes. */
    public Secret(byte[] value) {
        this.value = value.clone();
    }

    /** A copy of the bytes. */
    public byte[] reveal() {
        return value.clone();
    }

    @Override
    public String toString() {
        return "****";
    }
}
