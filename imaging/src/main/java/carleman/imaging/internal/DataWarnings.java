package carleman.imaging.internal;

import carleman.forward.Box;
import carleman.forward.CauchyData;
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

/** Puts into words what data cannot show, or what may be wrong with them. */
public final class DataWarnings {
    /** The pressure at t = 0, over its root mean square, that is let pass besides twice the noise. */
    private static final double QUIET_START = 0.02;

    /** This many traces a side tell the direction of the flow of energy. */
    private static final int FLOW_TRACES = 50;

    /** A net inflow of this share of all the energy that crosses the boundary is no accident. */
    private static final double INFLOW = 0.3;

    /** The shares of the data's norm, unresolved or noise, that draw a warning. */
    private static final double LARGE_LOSS = 0.05;

    private static final double LOUD_NOISE = 0.25;

    /** The end is this share of a record. If it is as loud as that share of the whole, the cut costs about 10 %. */
    private static final double END = 0.02;

    private static final double LOUD_END = 0.4;

    /** The share of the domain's depth that may lie behind a flat array. */
    private static final double BEHIND = 0.1;

    static final Finding REVERSED_NORMAL = Finding.of(
                    "neumann_sign",
                    "Energy flows into the domain, not out of it, so the sign of the Neumann data is probably reversed. The normal must point outward.")
            .ruining(true);

    private DataWarnings() {}

    static List<Finding> ofView(SensorLayout layout, ReconstructionInfo claim) {
        if (layout.isClosed()) {
            return List.of();
        }
        String gap = !(claim instanceof ReconstructionInfo.FromCauchyData solved)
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
                                        : " No edge is heard from both sides, so a wrong sound speed or time zero can pass unnoticed.")));
    }

    /** A flat array hears both of its sides alike. */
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
                                "The domain reaches behind the sensors, which cannot tell a source from its mirror image, so the image may show both. Keep the domain to one side of them."));
    }

    /**
     * Looks at the pressure at t = 0. An array that surrounds nothing may well touch the source, as it touches the
     * skin.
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
            ReconstructionInfo.FromPressure claim,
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
        boolean isCut = claim.needsWholeWave()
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
                        "The record ends while the wave is still passing the sensors, and " + claim.method()
                                + " needs all of it. Record for "
                                + Units.of(medium.backgroundSpeed()).time(passed)
                                + ", or use iterative, which needs less."))
                : List.of();
    }

    /** Returns the root mean square of the pressure over some samples, as a share of that over all; of silence, NaN. */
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
     * @param ofFrame the spectrum of the frame itself, since Cauchy data that are made from traces are cut to the plan
     */
    static List<Finding> ofPlan(ResolutionPlan plan, PowerSpectrum ofFrame, Units units) {
        List<Finding> findings = new ArrayList<>();

        if (plan.isTooShort()) {
            findings.add(Finding.of(
                    "short_record",
                    String.format(
                            Locale.ROOT,
                            "The record is too short to determine p: %s of it is used, and sound needs %s to cross half the"
                                    + " diagonal of the domain. Record for longer, or check the sampling rate.",
                            units.time(plan.window()),
                            units.time(plan.horizon().shortest()))));
        }

        findings.addAll(ofLoss(
                ofFrame.signalAbove(plan.band()),
                "degree " + plan.degree() + " and N = " + plan.modes() + " resolve",
                "Raise the degree and the modes, if the sensors are dense enough."));
        return findings;
    }

    /** Says so if a method's grid is too coarse for its data. */
    public static List<Finding> ofGrid(Grid grid, PowerSpectrum spectrum, Medium medium, String mend) {
        return ofLoss(
                spectrum.signalAbove(ModelGrid.CARRIED * Math.PI * medium.slowestSpeed() / grid.smallestSpacing()),
                "the model's spacing of " + Units.of(medium.backgroundSpeed()).length(grid.smallestSpacing())
                        + " resolves",
                mend);
    }

    /** @param limit completes "finer than" */
    private static List<Finding> ofLoss(double lost, String limit, String mend) {
        return lost > LARGE_LOSS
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
        return share <= LOUD_NOISE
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
    static boolean flowsInward(CauchyData data) {
        int samples = data.time().samples();
        double outflow = 0;
        double exchange = 0;
        for (int side = 0; side < data.sides(); side++) {
            double[] f = data.dirichlet(side);
            double[] g = data.neumann(side);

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
