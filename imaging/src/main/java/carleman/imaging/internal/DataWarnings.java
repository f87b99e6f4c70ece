package carleman.imaging.internal;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.internal.sensors.FlatLayout;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import carleman.reduction.internal.ObservationTime;
import carleman.reduction.internal.ResolutionPlan;
import carleman.reduction.internal.traces.ModelGrid;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Warnings about the data themselves: their view, duration, noise, bandwidth and sign. */
public final class DataWarnings {
    /**
     * The accepted pressure at t = 0, relative to the root mean square of the traces, in addition to twice the noise
     * level. It is about the error of a good reconstruction.
     */
    private static final double QUIET_START = 0.02;

    /** The direction of the energy flux is estimated from about this many traces on each side. */
    private static final int FLOW_TRACES = 50;

    /**
     * The Neumann data are reported as reversed if the net inflow exceeds this fraction of all energy that crosses the
     * boundary. That fraction is −1 for an outgoing wave, 0 at a wall and 1 for a reversed sign.
     */
    private static final double INFLOW = 0.3;

    /** Unresolved signal is reported from this fraction of the norm on, which is also the error that it causes. */
    private static final double LARGE_LOSS = 0.05;

    /**
     * The first value is the fraction of the record that counts as its end. If the amplitude there reaches the second
     * fraction of the overall amplitude, truncation causes an error of about 10 %.
     */
    private static final double END = 0.02;

    private static final double LOUD_END = 0.4;

    /**
     * The fraction of the domain's depth that may lie behind a flat array. It is a chosen margin, so that a domain may
     * include the sensors themselves.
     */
    private static final double BEHIND = 0.1;

    static final Finding REVERSED_NORMAL = Finding.of(
                    "neumann_sign",
                    "Energy flows into the domain, not out of it, so the sign of the Neumann data is probably reversed. The normal must point outward.")
            .ruining(true);

    private DataWarnings() {}

    static List<Finding> ofView(SensorLayout layout, ReconstructionInfo info) {
        if (layout.isClosed()) {
            return List.of();
        }
        String gap = !(info instanceof ReconstructionInfo.FromCauchyData solved)
                ? ""
                : solved.view().filling().isPresent()
                        ? " The gap was filled from a model of the wave."
                        : " The gap was filled with zeros.";
        return List.of(
                Finding.of(
                        "limited_view",
                        "Limited view: the sensors lie on " + layout.describe() + "." + gap
                                + " Edges that face no sensor may be weaker or missing."
                                + (layout.hasOppositeViews()
                                        ? ""
                                        : " No edge is seen from both sides, so a wrong sound speed or time zero can pass unnoticed.")));
    }

    /** Warns if the domain extends behind a flat array, which cannot distinguish its two sides. */
    static List<Finding> ofMirror(SensorLayout layout, Box domain) {
        if (!(layout instanceof FlatLayout flat)) {
            return List.of();
        }
        double half = IntStream.range(0, domain.dimension())
                .mapToDouble(a -> Math.abs(flat.normal()[a]) * domain.axis(a).length() / 2)
                .sum();
        return Math.abs(flat.height(domain.center())) >= (1 - 2 * BEHIND) * half
                ? List.of()
                : List.of(
                        Finding.of(
                                "mirror",
                                "The domain reaches behind the sensors, which cannot distinguish a source from its mirror image, so the image may show both. Keep the domain to one side of them."));
    }

    /**
     * Warns of pressure at t = 0. An array that does not surround the object is exempt, because it may touch the skin.
     */
    static List<Finding> ofStart(Measurement frame, SensorLayout layout) {
        double start = loudness(frame, 0, 1);
        if (Double.isNaN(start)) {
            return List.of(
                    Finding.of("no_signal", "The pressure is zero everywhere. Check that the right array was read."));
        }
        double excess = start - QUIET_START;
        return !layout.surrounds()
                        || excess <= 0
                        || excess <= 2 * PowerSpectrum.of(frame).noiseLevel()
                ? List.of()
                : List.of(
                        Finding.of(
                                "early_pressure",
                                "The pressure at the sensors is not zero at t = 0: the source touches the boundary, the traces have an"
                                        + " offset, or time zero is wrong. The image is unreliable near the edge. Enlarge the domain."));
    }

    static List<Finding> ofDuration(
            Measurement frame,
            PowerSpectrum spectrum,
            SensorLayout layout,
            ReconstructionInfo.FromPressure info,
            Medium medium,
            Box domain) {
        double farthest =
                SensorLayout.distances(layout.sensors(), domain.center()).getMax();
        double duration = frame.time().duration();
        if (ObservationTime.isTooShort(duration, farthest / medium.fastestSpeed())) {
            return List.of(Finding.of(
                    "short_record",
                    "The record is too short to determine p: it ends before sound from the centre of the domain has reached"
                            + " every sensor. Record for longer, or check the sampling rate."));
        }

        double passed = (farthest + domain.halfDiagonal()) / medium.backgroundSpeed();
        boolean isCut = info.needsWholeWave()
                && layout.surrounds()
                && ObservationTime.isTooShort(duration, passed)
                && loudness(
                                frame,
                                (int) ((1 - END) * frame.time().samples()),
                                frame.time().samples())
                        > Math.hypot(LOUD_END, spectrum.noiseLevel());
        return isCut
                ? List.of(Finding.of(
                        "short_record",
                        "The record ends while the wave is still passing the sensors, and " + info.method()
                                + " needs all of it. Record for "
                                + Units.of(medium.backgroundSpeed()).time(passed)
                                + ", or use iterative, which needs less."))
                : List.of();
    }

    /**
     * Returns the root mean square of the pressure over a range of samples, relative to that over all samples. It is
     * NaN for zero data.
     */
    private static double loudness(Measurement frame, int from, int to) {
        int samples = frame.time().samples();
        double part = 0;
        double whole = 0;
        for (double[] traces : Frames.pressure(frame)) {
            whole += Tensors.sumOfSquares(traces);
            for (int at = 0; at < traces.length; at += samples) {
                for (int i = at + from; i < at + to; i++) {
                    part += traces[i] * traces[i];
                }
            }
        }
        return Math.sqrt(part / (to - from) / (whole / samples));
    }

    /**
     * @param ofFrame the spectrum of the frame itself. That of Cauchy data computed from traces is already limited to
     *     the planned band.
     */
    static List<Finding> ofPlan(ResolutionPlan plan, PowerSpectrum ofFrame, Units units) {
        List<Finding> findings = new ArrayList<>();

        if (plan.isTooShort()) {
            findings.add(Finding.of(
                    "short_record",
                    String.format(
                            Locale.ROOT,
                            "The record is too short to determine p: %s of it is used, and sound needs %s to reach the boundary from the centre"
                                    + " of the domain in every direction. Record for longer, or check the sampling rate.",
                            units.time(plan.window()),
                            units.time(plan.observation().shortest()))));
        }

        findings.addAll(ofLoss(
                ofFrame,
                plan.band(),
                "degree " + plan.degree() + " and N = " + plan.modes() + " resolve",
                "Raise the degree and the modes, if the sensors are dense enough."));
        return findings;
    }

    /** Warns if a method's grid is too coarse for its data. */
    public static List<Finding> ofGrid(Grid grid, PowerSpectrum spectrum, Medium medium, String mend) {
        return ofLoss(
                spectrum,
                ModelGrid.CARRIED * Math.PI * medium.slowestSpeed() / grid.smallestSpacing(),
                "the model's spacing of " + Units.of(medium.backgroundSpeed()).length(grid.smallestSpacing())
                        + " resolves",
                mend);
    }

    /** @param limit the words that follow "finer than" in the message */
    private static List<Finding> ofLoss(PowerSpectrum spectrum, double band, String limit, String mend) {
        // Frequencies in which the noise outweighs the signal are left out on purpose.
        double lost = spectrum.signalAbove(band);
        return lost > Math.hypot(LARGE_LOSS, spectrum.signalAbove(spectrum.bandwidth(0)))
                ? List.of(Finding.of(
                                "resolution",
                                String.format(
                                        Locale.ROOT,
                                        "%.0f %% of the signal is finer than %s, so the image is blurred. %s",
                                        100 * lost,
                                        limit,
                                        mend))
                        .with("share", lost))
                : List.of();
    }

    static List<Finding> ofNoise(PowerSpectrum spectrum) {
        double share = spectrum.noiseLevel();
        return share <= PowerSpectrum.LOUD_NOISE
                ? List.of()
                : List.of(Finding.of(
                                "noise",
                                String.format(
                                        Locale.ROOT,
                                        "About %.0f %% of the data's norm is noise, or varies too fast for the sampling. If the data are clean, check that time is their last axis.",
                                        100 * share))
                        .with("share", share));
    }

    /** The flux of energy through the boundary is −w_t ∂w/∂ν. */
    static boolean flowsInward(Measurement data) {
        int samples = data.time().samples();
        double outflow = 0;
        double exchange = 0;
        List<double[]> neumann = Frames.neumann(data);
        for (int side = 0; side < neumann.size(); side++) {
            double[] f = Frames.pressure(data).get(side);
            double[] g = neumann.get(side);

            for (int at = 0; at < f.length; at += samples * (f.length / samples / FLOW_TRACES | 1)) {
                for (int i = at + 1; i < at + samples; i++) {
                    double flux = -(f[i] - f[i - 1]) * (g[i] + g[i - 1]);
                    outflow += flux;
                    exchange += Math.abs(flux);
                }
            }
        }
        return outflow < -INFLOW * exchange;
    }
}
