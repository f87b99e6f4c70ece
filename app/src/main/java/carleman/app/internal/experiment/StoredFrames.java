package carleman.app.internal.experiment;

import carleman.app.internal.config.BadInput;
import carleman.forward.internal.sensors.Frames;
import carleman.io.internal.scan.StoredScan;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Reads the chosen frames of a scan, and tells the usable ones from those that are unreadable or hold no signal. */
final class StoredFrames {

    /** A frame serves for fits unless noise makes up this fraction of its norm, which is half of its energy. */
    private static final double NOISY = 0.7;

    /** If this many usable frames are all that noisy, the least noisy one serves. */
    private static final int MOST_TRIED = 16;

    private final StoredScan scan;
    private final List<Integer> numbers;
    private @Nullable OptionalInt reference;

    StoredFrames(StoredScan scan, List<Integer> numbers) {
        this.scan = scan;
        this.numbers = numbers;
    }

    /** Returns the same frames of a scan that is described differently. */
    StoredFrames in(StoredScan other) {
        StoredFrames frames = new StoredFrames(other, numbers);
        frames.reference = reference;
        return frames;
    }

    /**
     * Reads the frame at a position.
     *
     * @throws BadFrame if it is unusable and another is usable. Otherwise the fault is one of the whole scan.
     */
    StoredScan.Frame read(int position) {
        try {
            return usable(position);
        } catch (BadFrame bad) {
            if (numbers.size() > 1 && search().isPresent()) {
                throw bad;
            }
            return scan.reader().apply(numbers.get(position));
        }
    }

    private StoredScan.Frame usable(int position) {
        StoredScan.Frame frame;
        try {
            frame = scan.reader().apply(numbers.get(position));
        } catch (BadInput unreadable) {
            throw new BadFrame("bad_frame", BadInput.messageOf(unreadable));
        }
        if (Frames.isConstant(frame.data())) {
            throw Frames.peak(frame.data()) == 0
                    ? new BadFrame("no_signal", "Its pressure is zero everywhere.")
                    : new BadFrame(
                            "clipped", "Each of its traces is constant, as when a converter is clipped throughout.");
        }
        return frame;
    }

    /** Returns the position of the frame from which unknown values are found: the first that holds a clear signal. */
    int reference() {
        return numbers.size() == 1 ? 0 : search().orElse(0);
    }

    private synchronized OptionalInt search() {
        if (reference == null) {
            OptionalInt best = OptionalInt.empty();
            double least = Double.POSITIVE_INFINITY;
            for (int position = 0, tried = 0;
                    position < numbers.size() && tried < MOST_TRIED && least > NOISY;
                    position++) {
                try {
                    double noise = PowerSpectrum.ofRecorded(
                                    usable(position).data().pressure())
                            .noiseLevel();
                    best = noise < least ? OptionalInt.of(position) : best;
                    least = Math.min(least, noise);
                    tried++;
                } catch (BadFrame ignored) {
                    // The frame is reported when its turn comes.
                }
            }
            reference = best;
        }
        return reference;
    }
}
