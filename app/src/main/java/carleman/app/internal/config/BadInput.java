package carleman.app.internal.config;

/** A mistake in what the user gave. The message says where it is and how to mend it. */
public final class BadInput extends IllegalArgumentException {
    private final String key;

    public BadInput(String message) {
        this(message, "");
    }

    BadInput(String message, String key) {
        super(message);
        this.key = key;
    }

    /** Returns the dotted key that is at fault, or nothing if the mistake is not in a key. */
    public String key() {
        return key;
    }

    /** Returns the message of an error, after unwrapping the copies that the fork-join pool has made of it. */
    public static String messageOf(Throwable error) {
        Throwable cause = error.getCause();
        return cause != null && cause.getClass() == error.getClass()
                ? messageOf(cause)
                : String.valueOf(error.getMessage());
    }
}
