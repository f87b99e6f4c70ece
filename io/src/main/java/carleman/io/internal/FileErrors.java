package carleman.io.internal;

import carleman.numerics.internal.Memory;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** The wording of errors about files. */
public final class FileErrors {
    private FileErrors() {}

    /** Returns an error whose message is the file's name, then the rest of a sentence. */
    public static IllegalArgumentException refuse(Path file, String problem) {
        return new IllegalArgumentException(file + " " + problem + ".");
    }

    static IllegalArgumentException truncated(Path file, String detail) {
        return refuse(file, "is truncated or damaged: " + detail + ". Copy or export it again");
    }

    /** Explains an exception from the file system or from a format's library. */
    public static IllegalArgumentException unreadable(Path file, Throwable cause) {
        String message = Objects.requireNonNullElse(cause.getMessage(), "it ends too soon");
        if (cause instanceof IllegalArgumentException own
                && (message.startsWith(file.toString()) || own instanceof Memory.Exceeded)) {
            return own;
        }
        return cause instanceof AccessDeniedException
                ? refuse(file, "cannot be read. Check its permissions")
                : truncated(file, message.lines().findFirst().orElse(""));
    }

    /** Returns the size of a file, which must be a regular one. */
    public static long size(Path file) {
        if (!Files.isRegularFile(file)) {
            throw refuse(
                    file,
                    Files.exists(file) ? "is not a file. Name a file, not a folder" : "does not exist. Check the name");
        }
        try {
            return Files.size(file);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }
}
