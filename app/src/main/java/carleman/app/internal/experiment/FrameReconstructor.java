package carleman.app.internal.experiment;

import carleman.app.CarlemanMethod;
import carleman.app.Progress;
import carleman.app.internal.config.BadInput;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.app.internal.job.ImageResult;
import carleman.forward.Image;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.UnsupportedLayoutException;
import carleman.imaging.Backprojection;
import carleman.imaging.Estimate;
import carleman.imaging.Imager;
import carleman.imaging.ImagingMethod;
import carleman.numerics.internal.ColumnKernels;
import carleman.numerics.internal.Futures;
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
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Turns raw frames into checked images. It is prepared once from an {@link Experiment}, and reads and writes no files.
 * The commands and the public {@code Reconstructor} all run on it. An instance is not thread-safe.
 *
 * <p>Each frame is preprocessed, gets its method, is reconstructed and checked, and is then summarised. The truth is
 * used only in that last step, to measure the error.
 *
 * <p>The first frame has all threads to itself, since it needs the setup. Later ones are read ahead, and go to the
 * {@link FrameWorkers}. Those finish a frame if its imager {@linkplain Imager#isConcurrent allows} that, and otherwise
 * prepare it.
 */
public final class FrameReconstructor {
    /** Frames and images with at most this many values are back-projected several at a time. */
    private static final int SMALL = 2_000_000;

    /**
     * A reconstructed frame.
     *
     * @param input gives the data that the method received
     */
    public record Reconstructed(ImageResult result, Supplier<PreprocessedFrame> input) {}

    /** A frame on its way to a result. */
    private sealed interface Stage {}

    /** A frame that is ready for its method. */
    private record Pending(
            PreprocessedFrame input,
            MethodChoice choice,
            OptionalDouble energy,
            Optional<Image> truth,
            Optional<Image> smoothed)
            implements Stage {}

    private record Finished(Reconstructed frame) implements Stage {}

    private final Experiment experiment;
    private final Consumer<Progress> progress;
    private final FrameSummary summary;
    private final LruCache<ImagingMethod, Imager> imagers = new LruCache<>(1);
    private final FrameWorkers workers = new FrameWorkers();

    public FrameReconstructor(Experiment experiment, Consumer<Progress> progress) {
        this.experiment = experiment;
        this.progress = step -> {
            if (!workers.includeCaller()) {
                progress.accept(step);
            }
        };
        summary = new FrameSummary(experiment);
    }

    /** Reconstructs a configuration that has one frame, and returns nothing if it has more. */
    public static Optional<ImageResult> evaluate(
            Configuration config, DataSimulator simulator, Consumer<Progress> progress) {
        try (RunInputs inputs = RunInputs.open(config)) {
            if (inputs.frames().size() > 1) {
                return Optional.empty();
            }
            Experiment experiment = Experiment.of(inputs, simulator, progress);
            return Optional.of(new FrameReconstructor(experiment, progress)
                    .reconstruct(1, experiment::read)
                    .next()
                    .result());
        }
    }

    /**
     * Returns the results of some frames, in order. They are computed on demand, so memory does not grow with their
     * number.
     *
     * @param frames gives the frame at each index below {@code count}.
     */
    public Iterator<Reconstructed> reconstruct(int count, IntFunction<RawFrame> frames) {
        return new Results(count, frames);
    }

    private final class Results implements Iterator<Reconstructed> {
        private final int count;
        private final IntFunction<RawFrame> frames;
        private final Deque<CompletableFuture<Stage>> ahead = new ArrayDeque<>();
        private final Deque<Reconstructed> finished = new ArrayDeque<>();
        private int read;

        /**
         * The workers, and the method whose frames they may finish. Both follow from the latest frame that ran here.
         */
        private int workerCount;

        private Optional<ImagingMethod> prepared = Optional.empty();

        Results(int count, IntFunction<RawFrame> frames) {
            this.count = count;
            this.frames = frames;
        }

        @Override
        public boolean hasNext() {
            return read < count || !ahead.isEmpty() || !finished.isEmpty();
        }

        @Override
        public Reconstructed next() {
            if (!finished.isEmpty()) {
                return finished.remove();
            }
            readAhead(1);
            Stage first = Futures.await(ahead.remove());
            if (first instanceof Finished done) {
                return done.frame;
            }
            finished.addAll(reconstructBatch((Pending) first));
            return finished.remove();
        }

        /**
         * Starts at least this many frames, and two for each worker. The error of a frame is raised when its turn
         * comes.
         */
        private void readAhead(int wanted) {
            while (read < count && ahead.size() < Math.max(wanted, 2 * workerCount)) {
                int index = read++;
                int sharing = workerCount;
                Optional<ImagingMethod> shared = prepared.filter(any -> sharing > 0);
                ahead.add(CompletableFuture.supplyAsync(() -> frames.apply(index), Runnable::run)
                        .thenApplyAsync(
                                frame -> start(frame, shared, sharing),
                                sharing == 0 ? Runnable::run : workers.get(index % sharing))
                        .exceptionallyCompose(FrameReconstructor.this::leftOut));
            }
        }

        /** Reconstructs a frame, together with any following ones that can be back-projected with it. */
        private List<Reconstructed> reconstructBatch(Pending first) {
            ImagingMethod method = first.choice.method();
            long size = Math.max(
                    experiment.pixels().size(),
                    Frames.pressure(first.input.data()).stream()
                            .mapToLong(part -> part.length)
                            .sum());
            int most = size <= SMALL && method instanceof Backprojection ? ColumnKernels.FRAMES : 1;
            List<Pending> batch = new ArrayList<>(List.of(first));
            if (most > 1) {
                readAhead(most - 1);
            }
            while (batch.size() < most
                    && !ahead.isEmpty()
                    && ahead.element()
                                    .handle((stage, error) -> error == null ? stage : error)
                                    .join()
                            instanceof Pending next
                    && next.choice.method().equals(method)) {
                batch.add(next);
                ahead.remove();
            }
            if (workerCount > 0) {
                readAhead(most);
            }
            List<Reconstructed> results = finish(batch, batch.size());
            workerCount = FrameWorkers.countFor(size);
            prepared = Optional.of(method);
            return results;
        }
    }

    /** Prepares a frame, and finishes it too if it gets the shared method and that allows it. */
    private Stage start(RawFrame frame, Optional<ImagingMethod> shared, int sharing) {
        PreprocessedFrame input = experiment.preprocess(frame);
        MethodChoice choice = experiment.method(input.data());
        Pending pending = new Pending(input, choice, frame.energy(), frame.truth(), frame.smoothed());
        return shared.equals(Optional.of(choice.method()))
                        && imager(choice.method()).isConcurrent(input.data())
                ? new Finished(finish(List.of(pending), sharing).get(0))
                : pending;
    }

    private CompletableFuture<Stage> leftOut(Throwable error) {
        return error.getCause() instanceof BadFrame unusable
                ? CompletableFuture.completedFuture(
                        new Finished(new Reconstructed(summary.ofLeftOut(unusable.finding()), () -> {
                            throw unusable;
                        })))
                : CompletableFuture.failedFuture(error);
    }

    private Imager imager(ImagingMethod method) {
        return imagers.get(method, chosen -> experiment.prepare(chosen, progress));
    }

    /**
     * Runs the method of some frames, and summarises them.
     *
     * @param sharing the number of frames among which the elapsed time is divided
     */
    private List<Reconstructed> finish(List<Pending> batch, int sharing) {
        long start = System.nanoTime();
        ImagingMethod method = batch.get(0).choice.method();
        List<Estimate> estimates;
        try {
            estimates = imager(method)
                    .runAll(batch.stream().map(frame -> frame.input.data()).toList());
        } catch (IllegalArgumentException e) {
            throw withKey(e, method, batch.get(0).input);
        }
        double seconds = (System.nanoTime() - start) / 1e9 / sharing;
        return IntStream.range(0, batch.size())
                .mapToObj(i -> {
                    Pending frame = batch.get(i);
                    return new Reconstructed(
                            summary.of(
                                    frame.input,
                                    frame.energy,
                                    frame.truth,
                                    frame.smoothed,
                                    frame.choice,
                                    estimates.get(i),
                                    seconds),
                            frame::input);
                })
                .toList();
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
