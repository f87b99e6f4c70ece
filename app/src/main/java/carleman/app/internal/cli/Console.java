package carleman.app.internal.cli;

import carleman.app.Progress;
import java.io.PrintWriter;
import java.util.function.Consumer;

/** Messages on standard error: a progress bar on a terminal, and plain lines elsewhere. */
final class Console implements Consumer<Progress> {
    private static final int BAR = 24;
    private static final int WIDTH = 79;

    private final PrintWriter err;
    private final boolean terminal;
    private final boolean quiet;
    private String last = "";

    Console(PrintWriter err, boolean terminal, boolean quiet) {
        this.err = err;
        this.terminal = terminal;
        this.quiet = quiet;
    }

    @Override
    public void accept(Progress progress) {
        int done = (int) (BAR * progress.fraction());
        String line = terminal
                ? "[" + "#".repeat(done) + " ".repeat(BAR - done) + "] " + progress.message()
                : progress.message();
        if (quiet || line.equals(last)) {
            return;
        }
        last = line;
        err.print(terminal ? "\r" + (line + " ".repeat(WIDTH)).substring(0, WIDTH) : line + System.lineSeparator());
        err.flush();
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
