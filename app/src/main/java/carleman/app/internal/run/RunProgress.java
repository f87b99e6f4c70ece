package carleman.app.internal.run;

import carleman.app.internal.job.ProgressTracker;

/**
 * Divides the progress of a run into parts, whose durations are estimated in units of one frame.
 *
 * @param repeats the number of reconstructions for the noise map
 */
record RunProgress(ProgressTracker tracker, int frames, int repeats) {
    /** The estimated durations of a simulation or a fit, and of writing the results. */
    private static final double PREPARING = 1;

    private static final double WRITING = 0.15;

    void prepare() {
        start("", PREPARING, frames + repeats);
    }

    /** Starts the frame at an index among those that this job reconstructs. */
    void frame(int index) {
        start(frames > 1 ? "Frame " + (index + 1) + " of " + frames : "", 1, frames - index - 1 + repeats);
    }

    void repeat() {
        start("", repeats, 0);
    }

    void write() {
        tracker.part("Writing the results", 1);
    }

    private void start(String name, double own, double later) {
        tracker.part(name, own / (own + later + WRITING));
    }
}
