package carleman.app.internal.job;

import carleman.app.Progress;
import java.util.function.Consumer;

/**
 * Turns the progress of one stage after another into that of a whole job, which never falls. The job names its parts
 * and what share each takes. How many stages a part will have is not known, so each gets most of what is left of it.
 */
public final class ProgressTracker implements Consumer<Progress> {
    /** The shares of what is left of a part that a stage takes by starting, and by running to its end. */
    private static final double START = 0.04;

    private static final double RUN = 0.9;

    private final Consumer<Progress> listener;
    private double position;

    private String title = "";
    private double end = 1;
    private boolean hasBegun;

    /** The stage at hand: its words before any number, and the job's position and its own when it started. */
    private String stage = "";

    private double from;
    private double first;

    public ProgressTracker(Consumer<Progress> listener) {
        this.listener = listener;
    }

    /**
     * Ends the part at hand, and starts another. One that has said nothing took no time.
     *
     * @param name what to put before its stages, or nothing
     * @param share its share of all that is left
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
