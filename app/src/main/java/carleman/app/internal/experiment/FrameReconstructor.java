package carleman.app.internal.experiment;

import carleman.app.CarlemanMethod;
import carleman.app.Progress;
import carleman.app.internal.config.BadInput;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.app.internal.job.ImageResult;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.UnsupportedLayoutException;
import carleman.imaging.Backprojection;
import carleman.imaging.Estimate;
import carleman.imaging.Imager;
import carleman.imaging.ImagingMethod;
import carleman.numerics.internal.ColumnKernels;
import carleman.numerics.internal.LruCache;
import carleman.numerics.internal.Memory;
import carleman.reduction.internal.TooSteepException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Turns raw frames into checked images. It is prepared once from an {@link Experiment}, and reads and writes no files.
 * The commands and the public {@code Reconstructor} all run on it. An instance is not thread-safe.
 *
 * <p>Each frame is preprocessed, gets its method, is reconstructed and checked, and is then summarised. The truth is
 * used only in that last step, to measure the error.
 */
public final class FrameReconstructor {
    /** Frames and images with at most this many values are read ahead, and back-projected several at a time. */
    private static final int SMALL = 2_000_000;

    /**
     * A reconstructed frame.
     *
     * @param input gives the data that the method received
     */
    public record Reconstructed(ImageResult result, Supplier<PreprocessedFrame> input) {}

    /** A frame that is ready for its method. */
    private record Pending(
            PreprocessedFrame input, OptionalDouble energy, Optional<Image> truth, Optional<Image> smoothed) {}

    private final Experiment experiment;
    private final Consumer<Progress> progress;
    private final FrameSummary summary;
    private final LruCache<ImagingMethod, Imager> imagers = new LruCache<>(1);

    public FrameReconstructor(Experiment experiment, Consumer<Progress> progress) {
        this.experiment = experiment;
        this.progress = progress;
        summary = new FrameSummary(experiment);
    }

    /** Reconstructs a configuration that has one frame. */
    public static ImageResult evaluate(Configuration config, DataSimulator simulator, Consumer<Progress> progress) {
        try (RunInputs inputs = RunInputs.open(config)) {
            if (inputs.frames().size() > 1) {
                throw config.error("data.frames", "a case of a study is one frame. Choose one, or sweep this key.");
            }
            Experiment experiment = Experiment.of(inputs, simulator, progress);
            return new FrameReconstructor(experiment, progress)
                    .reconstruct(1, experiment::read)
                    .next()
                    .result();
        }
    }

    /**
     * Returns the results of some frames, in order. They are computed on demand, so memory does not grow with their
     * number.
     *
     * @param frames gives the frame at each index below {@code count}. It may be called from another thread.
     */
    public Iterator<Reconstructed> reconstruct(int count, IntFunction<RawFrame> frames) {
        return new Results(count, frames);
    }

    private final class Results implements Iterator<Reconstructed> {
        private final int count;
        private final IntFunction<RawFrame> frames;
        private final Deque<Pending> pending = new ArrayDeque<>();
        private final Deque<Reconstructed> finished = new ArrayDeque<>();
        private int read;

        /** The frame that follows the pending ones, if it is unusable. Nothing is read beyond it until its turn. */
        private Optional<BadFrame> bad = Optional.empty();

        Results(int count, IntFunction<RawFrame> frames) {
            this.count = count;
            this.frames = frames;
        }

        @Override
        public boolean hasNext() {
            return read < count || bad.isPresent() || !pending.isEmpty() || !finished.isEmpty();
        }

        @Override
        public Reconstructed next() {
            if (finished.isEmpty()) {
                reconstructBatch();
            }
            return finished.remove();
        }

        private void readAhead(int wanted) {
            while (pending.size() < wanted && read < count && bad.isEmpty()) {
                try {
                    RawFrame frame = frames.apply(read);
                    pending.add(
                            new Pending(experiment.preprocess(frame), frame.energy(), frame.truth(), frame.smoothed()));
                } catch (BadFrame unusable) {
                    bad = Optional.of(unusable);
                }
                read++;
            }
        }

        /** Reconstructs the next frame, together with any following ones that can be back-projected with it. */
        private void reconstructBatch() {
            readAhead(1);
            if (pending.isEmpty()) {
                BadFrame unusable = bad.orElseThrow();
                bad = Optional.empty();
                finished.add(new Reconstructed(summary.ofLeftOut(unusable.finding()), () -> {
                    throw unusable;
                }));
                return;
            }
            long start = System.nanoTime();
            List<Pending> batch = new ArrayList<>(List.of(pending.remove()));
            Measurement first = batch.get(0).input.data();
            List<MethodChoice> choices = new ArrayList<>(List.of(experiment.method(first)));
            ImagingMethod method = choices.get(0).method();
            boolean small = isSmall(first);
            int most = small && method instanceof Backprojection ? ColumnKernels.FRAMES : 1;
            readAhead(most - 1);
            while (batch.size() < most && !pending.isEmpty()) {
                MethodChoice choice = experiment.method(pending.element().input.data());
                if (!choice.method().equals(method)) {
                    break;
                }
                choices.add(choice);
                batch.add(pending.remove());
            }

            // Screening is mostly serial, so the next frames are screened meanwhile. An error there is ignored for now,
            // and is raised again when that frame's turn comes.
            ForkJoinTask<?> reading =
                    ForkJoinTask.adapt(() -> readAhead(small ? most : 0)).fork();
            List<Estimate> estimates;
            try {
                estimates = run(method, batch.stream().map(Pending::input).toList());
            } finally {
                reading.quietlyJoin();
            }
            double seconds = (System.nanoTime() - start) / 1e9 / batch.size();
            for (int i = 0; i < batch.size(); i++) {
                Pending frame = batch.get(i);
                finished.add(new Reconstructed(
                        summary.of(
                                frame.input,
                                frame.energy,
                                frame.truth,
                                frame.smoothed,
                                choices.get(i),
                                estimates.get(i),
                                seconds),
                        frame::input));
            }
        }
    }

    private boolean isSmall(Measurement frame) {
        return experiment.pixels().size() <= SMALL
                && Frames.pressure(frame).stream()
                                .mapToLong(part -> part.length)
                                .sum()
                        <= SMALL;
    }

    private List<Estimate> run(ImagingMethod method, List<PreprocessedFrame> frames) {
        try {
            return imagers.get(method, chosen -> experiment.prepare(chosen, progress))
                    .runAll(frames.stream().map(PreprocessedFrame::data).toList());
        } catch (IllegalArgumentException e) {
            throw withKey(e, method, frames.get(0));
        }
    }

    /** Rewrites a method's refusal as an error that names the key most likely to be wrong. */
    private BadInput withKey(IllegalArgumentException refusal, ImagingMethod method, PreprocessedFrame frame) {
        double recorded = frame.data().time().duration();
        Configuration config = experiment.config();
        double window = config.get("carleman.window").number(Quantity.TIME, 0);
        if (refusal instanceof Memory.Exceeded && method instanceof CarlemanMethod && window > 2 * recorded) {
            return config.error(
                    "carleman.window",
                    "a window of " + experiment.units().time(window) + " is far longer than the record, of "
                            + experiment.units().time(recorded) + ". Check its unit.");
        }
        if (refusal instanceof TooSteepException) {
            return config.error("carleman.weight", BadInput.messageOf(refusal));
        }
        String key = !(method instanceof CarlemanMethod) || refusal instanceof UnsupportedLayoutException
                ? "method"
                : refusal instanceof Memory.Exceeded
                        ? "carleman.degree"
                        : experiment.isMeasured() ? "data" : "simulate";
        // Channels that were left out may be what made the layout unsuitable.
        String channels = frame.findings().stream()
                .filter(finding -> refusal instanceof UnsupportedLayoutException
                        && finding.code().equals("bad_channels"))
                .map(finding -> " " + finding.message())
                .collect(Collectors.joining());
        return config.error(key, BadInput.messageOf(refusal) + channels);
    }
}
