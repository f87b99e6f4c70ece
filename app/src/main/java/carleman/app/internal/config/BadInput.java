package carleman.app.internal.config;

/** A mistake in what the user gave. The message says where it is and how to mend it. */
public final class BadInput extends IllegalArgumentException {
    public BadInput(String message) {
        super(message);
    }

    /** Returns the message of an error, after unwrapping the copies that the fork-join pool has made of it. */
    public static String messageOf(Throwable error) {
        Throwable cause = error.getCause();
        return cause != null && cause.getClass() == error.getClass()
                ? messageOf(cause)
                : String.valueOf(error.getMessage());
    }
}
