package carleman.app.internal.cli;

import carleman.app.Progress;
import java.io.PrintWriter;
import java.util.function.Consumer;

/** Messages on standard error: a progress bar on a terminal, and plain lines elsewhere. */
final class Console implements Consumer<Progress> {
    private final PrintWriter err;
    private final boolean terminal;
    private final boolean quiet;
    private final ProgressBar bar = new ProgressBar();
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
        String line = terminal ? bar.line(progress) : progress.message();
        if (!line.equals(last)) {
            last = line;
            err.print(terminal ? "\r" + line : line + System.lineSeparator());
            err.flush();
        }
    }

    /** Removes the bar, so that other output starts on a clean line. */
    void clear() {
        if (terminal && !last.isEmpty()) {
            err.print("\r" + " ".repeat(ProgressBar.WIDTH) + "\r");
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
