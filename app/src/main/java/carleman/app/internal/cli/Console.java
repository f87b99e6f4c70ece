package carleman.app.internal.cli;

import carleman.app.Progress;
import java.io.PrintWriter;
import java.util.function.Consumer;

/** Messages on standard error: a progress bar on a terminal, and plain lines elsewhere. */
final class Console implements Consumer<Progress> {
    private static final int BAR = 16;
    private static final int WIDTH = 79;

    private final PrintWriter err;
    private final boolean terminal;
    private final boolean quiet;
    private final long started = System.nanoTime();
    private final TimeLeft timeLeft = new TimeLeft();
    private String last = "";

    Console(PrintWriter err, boolean terminal, boolean quiet) {
        this.err = err;
        this.terminal = terminal;
        this.quiet = quiet;
    }

    @Override
    public void accept(Progress progress) {
        if (quiet) {
            return;
        }
        String line = terminal ? bar(progress) : progress.message();
        if (!line.equals(last)) {
            last = line;
            err.print(terminal ? "\r" + line : line + System.lineSeparator());
            err.flush();
        }
    }

    private String bar(Progress progress) {
        int done = (int) (BAR * progress.fraction());
        String left = " " + timeLeft.after((System.nanoTime() - started) / 1e9, progress.fraction());
        // Control characters are replaced, because a line break in a swept value would break the progress bar.
        String stage = "[" + "#".repeat(done) + " ".repeat(BAR - done) + "] "
                + progress.message().replaceAll("\\p{Cntrl}", " ");
        return (stage + " ".repeat(WIDTH)).substring(0, WIDTH - left.length()) + left;
    }

    /** Removes the bar, so that other output starts on a clean line. */
    void clear() {
        if (terminal && !last.isEmpty()) {
            err.print("\r" + " ".repeat(WIDTH) + "\r");
            err.flush();
        }
        last = "";
    }

    /** Prints a warning or an error. Those are never silenced. */
    void say(String message) {
        clear();
        err.println(message);
        err.flush();
    }
}
