package carleman.app.internal.cli;

import carleman.app.internal.config.BadInput;
import java.io.UncheckedIOException;

/** Why a job has failed, in words for its user. */
public record Failure(Kind kind, String message) {
    /** What is at fault. */
    public enum Kind {
        INPUT,
        MEMORY,
        FILE,
        PROGRAM
    }

    public static Failure of(Throwable error) {
        if (error instanceof IllegalArgumentException) {
            return new Failure(Kind.INPUT, BadInput.messageOf(error));
        }
        if (error instanceof OutOfMemoryError) {
            return new Failure(
                    Kind.MEMORY, "the job ran out of memory. Make it smaller, or give Java more (-Xmx in JAVA_OPTS).");
        }
        if (error instanceof UncheckedIOException) {
            return new Failure(
                    Kind.FILE,
                    "a file could not be written or read: " + error.getMessage()
                            + ". Check the free space and the permissions.");
        }
        return new Failure(
                Kind.PROGRAM,
                "Carleman failed with an internal error: " + error + ". Set CARLEMAN_DEBUG=1 to see where.");
    }
}
