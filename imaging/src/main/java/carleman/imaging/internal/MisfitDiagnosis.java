package carleman.imaging.internal;

import carleman.forward.internal.sensors.Points;
import carleman.forward.internal.sensors.RingLayout;
import carleman.imaging.check.Finding;
import carleman.imaging.internal.channels.ChannelGains;
import carleman.imaging.internal.channels.ChannelOrder;
import carleman.imaging.internal.channels.ChannelWarnings;
import carleman.imaging.internal.channels.SampleFaults;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds why a frame disagrees with its description. It tests for traces in the wrong order, bad channels, a timing
 * error, a phase of the sensors, displaced views, a second sound speed and sources outside the support. Whatever misfit
 * of the {@link CoarseForwardModel} remains is reported as unexplained.
 *
 * <p>{@code carleman check verdict --only mistakes} measures the false alarms and the misses on random scans, and
 * should be run after any change to a threshold of these tests.
 */
final class MisfitDiagnosis {

    /**
     * The misfit that sensors with a response may leave. After its phase is removed, the random scans leave up to 0.12,
     * and a measured mouse 0.1. From one side the phase cannot be removed, and they leave up to 0.16.
     */
    private static final double OF_REAL_SENSORS = 0.25;

    /**
     * Exchanged groups of channels are reported from the first misfit on, and make the image untrustworthy from the
     * second. Both were set on the random scans, in which two quarters of the channels are exchanged.
     */
    private static final double EXCHANGED_GROUPS = 0.15;

    private static final double DISORDERED = 0.35;

    /** Two uncorrelated opposite views leave a misfit of about 1/√2, so the image is untrustworthy from here on. */
    private static final double UNCORRELATED = 0.7;

    /**
     * Sources outside the support are reported if a box that is wider by the first factor reduces the misfit to the
     * second fraction. That was set on the random scans, so that no other fault reaches it.
     */
    private static final double WIDER = 2;

    private static final double LEFT_BY_WIDER = 0.6;

    private final DiagnosticContext frame;
    private final boolean isStated;
    private final boolean allowsResponse;

    /**
     * @param isStated whether the user has stated the support
     * @param allowsResponse whether a phase can be blamed on the sensors, and not only on the equation
     */
    MisfitDiagnosis(DiagnosticContext frame, boolean isStated, boolean allowsResponse) {
        this.frame = frame;
        this.isStated = isStated;
        this.allowsResponse = allowsResponse;
    }

    List<Finding> find() {
        boolean poor = frame.isPoor(frame.fit());
        Optional<ViewAlignment> alignment = Optional.of(frame)
                .filter(any -> frame.layout().surroundsWithOppositeViews())
                .map(ViewAlignment::new)
                .filter(ViewAlignment::isFound);

        CoarseForwardModel.Fit rest = alignment
                .map(ViewAlignment::fit)
                .filter(fit -> fit.misfit() < frame.fit().misfit())
                .orElse(frame.fit());
        boolean isExact = frame.isExact(rest);
        ChannelOrder order = isExact ? new ChannelOrder(0, List.of()) : ChannelOrder.of(frame.traces());
        if (order.isScrambled()) {
            return List.of(wrongOrder(order).ruining(true));
        }
        List<Finding> findings = new ArrayList<>(poor ? channels() : List.of());
        Optional<Finding> displaced = alignment
                .filter(any -> !isExact && findings.isEmpty() && frame.layout() instanceof RingLayout)
                .flatMap(found -> DisplacedViews.of(frame, found.views(), found.stated()));
        // Exchanged groups can agree weakly at a wrong timing, which then hardly lowers the misfit.
        boolean isAligned = alignment.filter(ViewAlignment::lowersMisfit).isPresent();
        double disorder = frame.unexplained(isAligned ? rest : frame.fit());
        if (!order.seams().isEmpty()
                && findings.isEmpty()
                && displaced.isEmpty()
                && frame.hasLongWaves()
                && disorder > (isAligned ? OF_REAL_SENSORS : EXCHANGED_GROUPS)) {
            return List.of(wrongOrder(order).ruining(!isAligned && disorder > DISORDERED));
        }
        Optional<Finding> timing =
                frame.layout().hasOppositeViews() ? alignment.flatMap(ViewAlignment::timing) : OneSidedTiming.of(frame);
        Optional<Finding> response = alignment.filter(any -> allowsResponse).flatMap(ViewAlignment::response);
        Optional<Finding> body = alignment
                .filter(any -> !isExact && displaced.isEmpty() && frame.medium().isUniform())
                .flatMap(found -> SecondSpeed.of(frame, found));
        // The search for two speeds corrects a small timing error as well.
        Stream.of(timing.filter(found -> found.ruins() || body.isEmpty()), displaced, body, response)
                .flatMap(Optional::stream)
                .forEach(findings::add);
        CoarseForwardModel.Fit left = allowsResponse || timing.isPresent() ? rest : frame.fit();
        if (frame.hasLongWaves()
                && frame.isPoor(left)
                && displaced.isEmpty()
                && body.isEmpty()
                && (timing.isEmpty() || alignment.isPresent())) {
            boolean mayHaveResponse = response.isPresent()
                    || (allowsResponse
                            && ((isAligned && timing.isEmpty())
                                    || !frame.layout().hasOppositeViews()));
            if (timing.isEmpty() && (isStated || response.isEmpty()) && isOutside()) {
                findings.addAll(outside());
            } else if (!mayHaveResponse || frame.unexplained(left) > OF_REAL_SENSORS) {
                findings.add(unexplained(left, alignment.isPresent()));
            }
        }
        return findings;
    }

    /** Looks for bad channels. Screened traces have none, but Cauchy data and traces from the Java API may. */
    private List<Finding> channels() {
        ChannelWarnings faults = new ChannelWarnings(
                IntStream.range(0, frame.traces().sensors().count()).toArray(), false);
        int[] noisy = SampleFaults.noisy(frame.traces());
        return noisy.length > 0
                ? faults.noisy(noisy, 0).stream().toList()
                : faults.ofGains(ChannelWarnings.rounded(
                        ChannelGains.of(frame.traces(), frame.medium().backgroundSpeed())));
    }

    private Finding wrongOrder(ChannelOrder order) {
        String evidence = order.isScrambled()
                ? String.format(
                        Locale.ROOT,
                        "The traces are not in the order of the sensors: %.0f %% of neighbouring sensors have dissimilar traces",
                        100 * order.share())
                : "Some traces seem to be out of order: neighbours near the channels "
                        + ChannelWarnings.listed(order.seams()) + " have dissimilar traces";
        return Finding.of(
                        "sensor_order",
                        evidence
                                + ", although each trace resembles another one elsewhere in the array. Reorder the array, or give each channel's position in data.sensors."
                                + (order.isScrambled() ? "" : " Sensors that are out of place can look the same."))
                .with("share", order.share());
    }

    /**
     * Returns whether a wider support explains the data. It is not tried for a closed array, where sources outside
     * would fit anything.
     */
    private boolean isOutside() {
        if (frame.layout().isClosed()) {
            return false;
        }
        DiagnosticContext wider =
                frame.in(Points.grown(frame.box(), (WIDER - 1) * frame.box().halfWidth()));
        return wider.unexplained(wider.fit()) <= LEFT_BY_WIDER * frame.unexplained(frame.fit());
    }

    /**
     * Reports sources outside the support. A flat array always records some, so it gets the finding only if the user
     * stated the support.
     */
    private List<Finding> outside() {
        double share = frame.unexplained(frame.fit());
        return !frame.layout().surrounds() && !isStated
                ? List.of()
                : List.of(Finding.of(
                                "outside_domain",
                                String.format(
                                        Locale.ROOT,
                                        "About %.0f %% of the signal comes from outside the support, and causes streaks in the image. Widen support, or the domain if there is none.",
                                        100 * share))
                        .with("share", share));
    }

    /** @param agrees whether the opposite views show the same object */
    private Finding unexplained(CoarseForwardModel.Fit fit, boolean agrees) {
        double share = frame.unexplained(fit);
        return Finding.of(
                        "unexplained",
                        String.format(
                                Locale.ROOT,
                                "The misfit is large: at low frequencies, the traces of the best-fitting source differ from the measured ones by %.0f %%, and no correction that was tried explains that."
                                        + " A nonlinearity, absorption, a body with its own speed, an impulse response, or misplaced or misordered sensors can cause it. So can echoes and sources outside the image plane, which most measured scans have.",
                                100 * share))
                .with("misfit", share)
                .ruining(share > UNCORRELATED && !(agrees && allowsResponse));
    }
}
