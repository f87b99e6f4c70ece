package carleman.app.internal.run;

import carleman.app.internal.job.ProgressTracker;

/**
 * The parts of a run, as its progress counts them. All take their time in frames.
 *
 * @param repeats the reconstructions for the map of noise
 */
record RunProgress(ProgressTracker course, int frames, int repeats) {
    /** A simulation or a search, and the writing of the results. */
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
        course.part("Writing the results", 1);
    }

    private void start(String name, double own, double later) {
        course.part(name, own / (own + later + WRITING));
    }
}
