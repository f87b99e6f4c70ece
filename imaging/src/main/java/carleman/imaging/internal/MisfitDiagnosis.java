package carleman.imaging.internal;

import carleman.forward.Box;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Points;
import carleman.forward.internal.sensors.RingLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.check.Finding;
import carleman.imaging.internal.channels.ChannelGains;
import carleman.imaging.internal.channels.ChannelOrder;
import carleman.imaging.internal.channels.ChannelWarnings;
import carleman.imaging.internal.channels.SampleFaults;
import carleman.reduction.Conditioning;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds the cause of a large misfit of the {@link CoarseForwardModel}. It tests, in this order, for traces in the wrong
 * order, bad channels, spherical spreading, a timing error and sources outside the support. Whatever remains is
 * reported as unexplained.
 *
 * <p>The thresholds are empirical. {@code carleman check verdict --only mistakes} measures their false alarms and
 * misses on random scans, and should be run after any change to them.
 */
final class MisfitDiagnosis {
    /**
     * The misfit that the coarse model's own error can cause: with opposite views, without them, and in a medium
     * modelled by rays. It is lower without opposite views because a source can then absorb most of any fault.
     */
    private static final double TOLERATED = 0.06;

    private static final double TOLERATED_FROM_ONE_SIDE = 0.04;

    private static final double TOLERATED_BY_RAYS = 0.2;

    /**
     * In an open view or a short record a timing error can leave a misfit as small as this, so the timing is searched
     * from here on.
     */
    private static final double SUSPECT = 0.02;

    /**
     * If the best timing still leaves this fraction of the misfit, a missing term of the medium is reported as the
     * likelier cause.
     */
    private static final double LARGE_REMAINDER = 0.4;

    /**
     * Exchanged groups of channels are reported from the first misfit on, and make the image untrustworthy from the
     * second.
     */
    private static final double EXCHANGED_GROUPS = 0.15;

    private static final double DISORDERED = 0.35;

    /**
     * The mean distance from any source to surrounding sensors is at least about that from the centre. A mean arrival
     * before this fraction of it therefore suggests a timing error. The margin of 13 % is empirical, and allows for the
     * nearer sensors being louder.
     */
    private static final double EARLY = 0.87;

    /**
     * For such early arrivals, a corrected timing is reported if its misfit is below this. Sound measured scans can
     * reach that misfit.
     */
    private static final double MEASURED_MISFIT = 0.55;

    /** Spherical spreading is reported if its misfit is at most this multiple of the misfit at the best timing. */
    private static final double AS_GOOD = 1.1;

    /** Two uncorrelated opposite views leave a misfit of about 1/√2, so the image is untrustworthy from here on. */
    private static final double UNCORRELATED = 0.7;

    /**
     * Sources outside the support are reported if a box that is wider by the first factor reduces the misfit to the
     * second fraction.
     */
    private static final double WIDER = 2;

    private static final double LEFT_BY_WIDER = 0.6;

    private final DiagnosticContext frame;
    private final boolean isStated;

    /** @param isStated whether the user has stated the support */
    MisfitDiagnosis(DiagnosticContext frame, boolean isStated) {
        this.isStated = isStated;
        this.frame = frame;
    }

    /** Returns whether a misfit exceeds the error of the coarse model itself. */
    boolean isPoor(CoarseForwardModel.Fit fit) {
        return frame.unexplained(fit)
                > (!frame.medium().isHomogeneous()
                        ? TOLERATED_BY_RAYS
                        : frame.layout().hasOppositeViews() ? TOLERATED : TOLERATED_FROM_ONE_SIDE);
    }

    List<Finding> find() {
        boolean poor = isPoor(frame.fit());
        if (!poor && !isSuspect()) {
            return List.of();
        }
        ChannelOrder order = poor ? ChannelOrder.of(frame.traces()) : new ChannelOrder(0, List.of());
        if (order.isScrambled()) {
            return List.of(wrongOrder(order));
        }
        List<Finding> findings = new ArrayList<>(poor ? channels() : List.of());
        TimingErrorSearch timing = new TimingErrorSearch(frame);
        if (!order.seams().isEmpty()
                && findings.isEmpty()
                && frame.unexplained(frame.fit()) > EXCHANGED_GROUPS
                && (!timing.isBetter() || isPoor(timing.fit()))) {
            return List.of(wrongOrder(order));
        }
        Optional<Finding> spherical = timing.isBetter() ? spherical(timing) : Optional.empty();
        Optional<Finding> timingError = timing.isBetter() && spherical.isEmpty() ? timing.finding() : Optional.empty();
        spherical.or(() -> timingError).ifPresent(findings::add);
        if (timingError.isPresent() && isPoor(timing.fit())) {
            boolean isLikelier = frame.unexplained(timing.fit()) > LARGE_REMAINDER * frame.unexplained(frame.fit());
            findings.add(isLikelier ? 0 : findings.size(), unexplained(timing.fit()));
        }
        if (poor && spherical.isEmpty() && timingError.isEmpty()) {
            findings.addAll(isOutside() ? outside() : List.of(unexplained(frame.fit())));
        }
        return findings;
    }

    /**
     * Returns whether a small misfit justifies a search for a timing error. It does not for ray models and open 3-D
     * arrays, whose model error exceeds the threshold.
     */
    private boolean isSuspect() {
        return frame.medium().isHomogeneous()
                && (frame.box().dimension() == 2 || frame.layout().surrounds())
                && frame.beyondNoise(frame.fit()) > SUSPECT;
    }

    /** Returns whether the mean arrival is too early for sources in the domain. */
    static boolean isEarly(Traces traces, SensorLayout layout, Medium medium, Box domain) {
        return layout.surrounds()
                && medium.backgroundSpeed() * TimingErrorSearch.meanArrivalTime(traces)
                        < EARLY
                                * SensorLayout.distances(traces.sensors(), domain.center())
                                        .getAverage();
    }

    /** Returns a finding for the timing, if there is one, under which sources in this frame's box explain the data. */
    Optional<Finding> timingError() {
        Optional<TimingErrorSearch> timing =
                isPoor(frame.fit()) || isSuspect() ? Optional.of(new TimingErrorSearch(frame)) : Optional.empty();
        return timing.filter(found -> found.isBetter() && frame.beyondNoise(found.fit()) < MEASURED_MISFIT)
                .flatMap(TimingErrorSearch::finding);
    }

    /** Looks for bad channels. Screened traces have none, but Cauchy data and traces from the Java API may. */
    private List<Finding> channels() {
        ChannelWarnings faults = new ChannelWarnings(
                IntStream.range(0, frame.traces().sensors().count()).toArray(), false);
        int[] noisy = SampleFaults.noisy(frame.traces());
        return noisy.length > 0
                ? faults.noisy(noisy, 0).stream().toList()
                : faults.ofGains(ChannelWarnings.rounded(ChannelGains.of(frame.traces())));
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
                                + ", although each trace resembles another one elsewhere in the array. Reorder the array, or give each channel's position in data.sensors.")
                .with("share", order.share())
                .ruining(order.isScrambled() || frame.unexplained(frame.fit()) > DISORDERED);
    }

    /**
     * Tests for spherical spreading. A 3-D wave leads a 2-D wave by an eighth of a cycle, which resembles a timing
     * error.
     */
    private Optional<Finding> spherical(TimingErrorSearch timing) {
        if (!(frame.layout() instanceof RingLayout ring) || !ring.hasOppositeViews()) {
            return Optional.empty();
        }
        Traces converted = Conditioning.NONE
                .withSphericalSpreading()
                .apply(frame.traces(), frame.box(), frame.medium().fastestSpeed());
        double misfit = frame.model().fit(converted, TimeWarp.NONE).misfit();
        return misfit > AS_GOOD * timing.fit().misfit()
                ? Optional.empty()
                : Optional.of(Finding.of(
                                "propagation",
                                String.format(
                                        Locale.ROOT,
                                        "The waves seem to spread in 3-D. The misfit is %.0f %% for 3-D waves, and %.0f %% for 2-D waves. Set data.propagation: spherical."
                                                + " If it is set, give the sensors' impulse response, or fit the start time.",
                                        100 * misfit,
                                        100 * frame.fit().misfit()))
                        .with("misfit", frame.fit().misfit())
                        .with("best_misfit", misfit));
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

    private Finding unexplained(CoarseForwardModel.Fit fit) {
        double share = frame.unexplained(fit);
        return Finding.of(
                        "unexplained",
                        String.format(
                                Locale.ROOT,
                                "The misfit is large: at low frequencies, the traces of the best-fitting source differ from the measured ones by %.0f %%, and no correction of the timing explains that."
                                        + " A term is probably missing from the medium: a nonlinearity, absorption, or a body with its own speed."
                                        + " State it, with {fit: [LOW, HIGH]} for a number that is not known, and check the sensors' positions. A measured scan often has a misfit of this size even when it is described correctly.",
                                100 * share))
                .with("misfit", share)
                .ruining(share > UNCORRELATED);
    }
}
