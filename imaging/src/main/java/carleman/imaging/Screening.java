package carleman.imaging;

import carleman.forward.Box;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.Points;
import carleman.imaging.check.Finding;
import carleman.imaging.internal.channels.Baseline;
import carleman.imaging.internal.channels.ChannelGains;
import carleman.imaging.internal.channels.ChannelOrder;
import carleman.imaging.internal.channels.ChannelWarnings;
import carleman.imaging.internal.channels.SampleFaults;
import carleman.numerics.internal.Tensors;
import carleman.reduction.Conditioning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Detects and corrects faulty channels, and conditions the traces. It finds noisy, silent, inverted, weak and clipped
 * channels, offsets and drift, by comparing each channel with its neighbours. It uses no model of the wave, so it also
 * works if the medium is stated wrongly.
 *
 * <pre>{@code
 * Screening screened = Screening.of(stored, conditioning, domain, speed);
 * Estimate estimate = method.run(screened.traces(), medium, pixels);
 * }</pre>
 */
public final class Screening {
    private final Traces traces;
    private final List<Finding> findings;

    private Screening(Traces traces, List<Finding> findings) {
        this.traces = traces;
        this.findings = List.copyOf(findings);
    }

    /** Screens, mends and {@linkplain Conditioning#apply conditions} traces as they were stored. */
    public static Screening of(Traces stored, Conditioning conditioning, Box domain, double soundSpeed) {
        return of(
                stored,
                conditioning,
                domain,
                soundSpeed,
                IntStream.range(0, stored.sensors().count()).toArray(),
                true);
    }

    /**
     * Screens and conditions traces, with more options.
     *
     * @param numbers the number by which the findings name each channel
     * @param mends whether faults are corrected where possible, or only reported
     */
    public static Screening of(
            Traces stored, Conditioning conditioning, Box domain, double soundSpeed, int[] numbers, boolean mends) {
        if (numbers.length != stored.sensors().count()) {
            throw new IllegalArgumentException(
                    "there are " + stored.sensors().count() + " channels, but " + numbers.length + " numbers");
        }
        if (Frames.isConstant(stored) && Frames.peak(stored) > 0) {
            return new Screening(
                    conditioning.apply(Frames.scaled(0, stored).pressure(), domain, soundSpeed),
                    List.of(Finding.of(
                                    "clipped",
                                    "Each trace is constant, as when a converter is clipped throughout. Lower the gain, and record again.")
                            .ruining(true)));
        }
        double factor = Tensors.normaliser(Frames.peak(stored));
        Traces all = Frames.scaled(factor, stored).pressure();
        int[] noisy = SampleFaults.noisy(all);
        int[] kept = IntStream.range(0, numbers.length)
                .filter(s -> Arrays.binarySearch(noisy, s) < 0)
                .toArray();
        Traces quiet = noisy.length == 0 ? all : all.select(kept);
        ChannelWarnings faults =
                new ChannelWarnings(Arrays.stream(kept).map(s -> numbers[s]).toArray(), mends);
        List<Finding> findings = new ArrayList<>();
        new ChannelWarnings(numbers, mends).noisy(noisy, share(all, quiet)).ifPresent(findings::add);

        // A filter removes a constant offset, but passes much of a drift.
        boolean filters = conditioning.removesOffsets(domain.dimension());
        Optional<Baseline> baseline = Baseline.of(quiet).filter(line -> !filters || line.drifts());
        Traces level = baseline.map(line -> line.removedFrom(quiet)).orElse(quiet);
        Traces conditioned = conditioning.apply(level, domain, soundSpeed);
        if (baseline.isPresent()) {
            double share =
                    filters ? change(conditioning.apply(quiet, domain, soundSpeed), conditioned) : change(quiet, level);
            if (share > Baseline.NOTICEABLE) {
                findings.add(faults.offset(baseline.get(), share));
            }
        }
        double[] gains = ChannelWarnings.rounded(ChannelGains.of(conditioned, soundSpeed));
        if (Arrays.stream(gains).anyMatch(gain -> gain != 1)
                && !ChannelOrder.of(conditioned).isScrambled()) {
            findings.addAll(faults.ofGains(gains));
            conditioned = undone(conditioned, gains);
        }
        Traces result = mends || findings.isEmpty() ? conditioned : conditioning.apply(all, domain, soundSpeed);
        faults.clipped(clipped(quiet, conditioning.startTime(), domain, soundSpeed))
                .ifPresent(findings::add);
        ChannelWarnings.outside(conditioning.muted(level, domain, soundSpeed)).ifPresent(findings::add);
        return new Screening(Frames.scaled(1 / factor, result).pressure(), findings);
    }

    /** Returns the norm of the traces that were left out, relative to that of the rest. */
    private static double share(Traces all, Traces rest) {
        return Math.sqrt(Math.max(0, Tensors.sumOfSquares(all.values()) / Tensors.sumOfSquares(rest.values()) - 1));
    }

    private static double change(Traces before, Traces after) {
        return Tensors.norm(Frames.less(before, after.values()).values()) / Tensors.norm(after.values());
    }

    private static Traces undone(Traces traces, double[] gains) {
        int[] kept = IntStream.range(0, gains.length).filter(s -> gains[s] != 0).toArray();
        Traces result = traces.select(kept);
        int samples = traces.time().samples();
        for (int i = 0; i < kept.length; i++) {
            Tensors.scale(result.values(), i * samples, samples, 1 / gains[kept[i]]);
        }
        return result;
    }

    /**
     * Counts the clipped samples of each trace. It skips the time before any sound from the domain can arrive, where
     * laser interference is often clipped.
     */
    private static int[] clipped(Traces traces, double start, Box domain, double speed) {
        return IntStream.range(0, traces.sensors().count())
                .parallel()
                .map(s -> {
                    double first = (Points.nearest(domain, traces.sensors().position(s)) / speed - start)
                            / traces.time().step();
                    return SampleFaults.clipped(traces.trace(s), (int)
                            Math.max(0, Math.min(traces.time().samples() - 1, first)));
                })
                .toArray();
    }

    /** Returns the traces, ready for a method. Channels that were left out are missing from them. */
    public Traces traces() {
        return traces;
    }

    /** Returns what was found, and what was done about it. */
    public List<Finding> findings() {
        return findings;
    }
}
