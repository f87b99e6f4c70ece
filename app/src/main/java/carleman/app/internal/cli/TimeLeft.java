package carleman.app.internal.cli;

import carleman.numerics.internal.Units;
import java.util.ArrayDeque;
import java.util.Deque;

/** Estimates the remaining time of a job from its rate of progress over the second half of the elapsed time. */
final class TimeLeft {
    /** No estimate is made in the first seconds, while the JIT compiler still slows the job. */
    private static final double WARM = 1;

    private record Sample(double seconds, double fraction) {}

    private final Deque<Sample> samples = new ArrayDeque<>();
    private Sample anchor = new Sample(0, 0);

    /** Takes the fraction that is done after this many seconds, and returns the estimate in words, or nothing. */
    String after(double seconds, double fraction) {
        samples.addLast(new Sample(seconds, fraction));
        while (samples.size() > 1 && samples.getFirst().seconds <= seconds / 2) {
            anchor = samples.removeFirst();
        }
        if (seconds < WARM || fraction <= anchor.fraction) {
            return "";
        }
        double left = (1 - fraction) * (seconds - anchor.seconds) / (fraction - anchor.fraction);
        return left < 100
                ? (int) Math.ceil(left) + " s left"
                : left < 6000 ? Math.round(left / 60) + " min left" : Units.text(left / 3600, 2) + " h left";
    }
}
