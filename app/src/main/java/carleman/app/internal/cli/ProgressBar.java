package carleman.app.internal.cli;

import carleman.app.Progress;

/** Draws the progress of a job as one line of constant width, with its stage and the time left. */
public final class ProgressBar {
    static final int WIDTH = 79;

    private static final int BAR = 16;

    private final long started = System.nanoTime();
    private final TimeLeft timeLeft = new TimeLeft();

    public String line(Progress progress) {
        int done = (int) (BAR * progress.fraction());
        String left = " " + timeLeft.after((System.nanoTime() - started) / 1e9, progress.fraction());
        // Control characters are replaced, because a line break in a swept value would break the progress bar.
        String stage = "[" + "#".repeat(done) + " ".repeat(BAR - done) + "] "
                + progress.message().replaceAll("\\p{Cntrl}", " ");
        return (stage + " ".repeat(WIDTH)).substring(0, WIDTH - left.length()) + left;
    }
}
