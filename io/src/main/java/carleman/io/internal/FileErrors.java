package carleman.io.internal;

import carleman.numerics.internal.Memory;
import io.jhdf.exceptions.HdfException;
import io.jhdf.exceptions.UnsupportedHdfException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** The wording of errors about files. */
public final class FileErrors {
    static final String DAMAGED = "is truncated or damaged";

    /** An error that is worded for users already. */
    private static final class Refusal extends IllegalArgumentException {
        Refusal(String message) {
            super(message);
        }
    }

    private FileErrors() {}

    /** Returns an error whose message is the file's name, then the rest of a sentence. */
    public static IllegalArgumentException refuse(Path file, String problem) {
        return new Refusal(file + " " + problem + ".");
    }

    static IllegalArgumentException truncated(Path file, String detail) {
        return refuse(file, damaged(detail));
    }

    private static String damaged(String detail) {
        return DAMAGED + ": " + detail + ". Copy or export it again";
    }

    /** Explains an exception from the file system or from a format's library. */
    public static IllegalArgumentException unreadable(Path file, Throwable cause) {
        if (cause instanceof Refusal || cause instanceof Memory.Exceeded) {
            return (IllegalArgumentException) cause;
        }
        return refuse(file, problem(file, cause));
    }

    /** Returns that explanation as the rest of a sentence about the file, or about a part of it. */
    static String problem(Path file, Throwable cause) {
        String message = Objects.requireNonNullElse(cause.getMessage(), "")
                .lines()
                .findFirst()
                .orElse("");
        if (cause instanceof Refusal) {
            return message.replace(file + " ", "").replaceAll("\\.$", "");
        }
        if (cause instanceof Memory.Exceeded) {
            return "is too large: " + message.replaceAll("\\.$", "");
        }
        if (cause instanceof AccessDeniedException) {
            return "cannot be read. Check its permissions";
        }
        if (cause instanceof UnsupportedHdfException) {
            return "uses a part of HDF5 that is not supported (" + message
                    + "). Copy the values to a new file with h5py";
        }
        // The messages of other exceptions refer to indices and buffers, and would not help the user.
        boolean telling = !message.isEmpty() && (cause instanceof IOException || cause instanceof HdfException);
        return damaged(telling ? message : "its structure is inconsistent");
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

    /** Returns an error about an array or a variable of a file, likewise. */
    public static IllegalArgumentException refuse(Path file, String name, String problem) {
        return new Refusal(StoredArray.label(file, name) + " " + problem + ".");
    }
}
