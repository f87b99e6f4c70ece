package carleman.app.internal.job;

import carleman.app.Progress;
import java.util.function.Consumer;

/**
 * Combines the progress of successive stages into that of a whole job, which never decreases. The job declares its
 * parts and their fractions. The number of stages in a part is not known in advance, so each stage gets most of what
 * remains of its part.
 */
public final class ProgressTracker implements Consumer<Progress> {
    /** The fractions of the remainder of a part that a stage completes by starting, and by running to its end. */
    private static final double START = 0.04;

    private static final double RUN = 0.9;

    private final Consumer<Progress> listener;
    private double position;

    private String title = "";
    private double end = 1;
    private boolean hasBegun;

    /**
     * The current stage: its message up to the first digit, and the progress of the job and of the stage when it
     * started.
     */
    private String stage = "";

    private double from;
    private double first;

    public ProgressTracker(Consumer<Progress> listener) {
        this.listener = listener;
    }

    /**
     * Ends the current part and starts another. A part that reported no progress is taken to have needed no time.
     *
     * @param name a prefix for the messages of its stages, or empty
     * @param share its fraction of the remaining work
     */
    public void part(String name, double share) {
        position = hasBegun ? end : position;
        end = Math.min(1, position + share * (1 - position));
        title = name;
        stage = "";
        hasBegun = !name.isEmpty();
        if (hasBegun) {
            listener.accept(new Progress(name, position));
        }
    }

    @Override
    public void accept(Progress progress) {
        String words = progress.message().split("\\d", 2)[0];
        double fraction = progress.fraction() > 0 ? Math.min(1, progress.fraction()) : 0;
        if (!words.equals(stage)) {
            stage = words;
            from = position + START * (end - position);
            first = fraction;
        }
        hasBegun = true;
        double done = fraction > first ? (fraction - first) / (1 - first) : 0;
        position = Math.max(position, from + RUN * done * (end - from));
        listener.accept(new Progress((title.isEmpty() ? "" : title + ": ") + progress.message(), position));
    }
}
