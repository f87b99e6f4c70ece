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

/** Tests a frame that its image does not explain for one cause after another, the plainest first. */
final class MisfitDiagnosis {
    /**
     * The share of the probe's band that may go unexplained: with opposite views, without them, which hides most of any
     * fault, and in a medium that it crosses by rays.
     */
    private static final double TOLERATED = 0.06;

    private static final double TOLERATED_FROM_ONE_SIDE = 0.04;

    private static final double TOLERATED_BY_RAYS = 0.2;

    /** In an open view or a short record, a wrong clock may leave as little as this. */
    private static final double SUSPECT = 0.02;

    /** A better clock that leaves this share of the misfit is more likely the trace of a missing term. */
    private static final double MUCH_LEFT = 0.4;

    /** Banks that have changed places leave at least this much unexplained, and ruin the image from that much on. */
    private static final double SEAMED = 0.15;

    private static final double DISORDERED = 0.35;

    /** Sound that arrives before this share of the way from the middle is explained by sources beside the sensors. */
    private static final double EARLY = 0.87;

    /** A clock that brings it back into the domain is believed if it leaves no more than a measured scan does. */
    private static final double CONVINCING = 0.55;

    /** Waves are taken to spread in 3-D if that leaves at most this many times the misfit of the best clock. */
    private static final double AS_GOOD = 1.1;

    /** Opposite views that have nothing in common leave about this much unexplained. */
    private static final double HOPELESS = 0.7;

    /** Sources beyond the support are blamed if a box this much wider leaves this share of the misfit. */
    private static final double WIDER = 2;

    private static final double LEFT_BY_WIDER = 0.6;

    private final DiagnosticContext frame;
    private final boolean isStated;

    /** @param isStated whether the user has given the box of the sources */
    MisfitDiagnosis(DiagnosticContext frame, boolean isStated) {
        this.isStated = isStated;
        this.frame = frame;
    }

    /** Tells whether a fit leaves more unexplained than the probe itself may. */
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
            return List.of(disorder(order));
        }
        List<Finding> findings = new ArrayList<>(poor ? channels() : List.of());
        TimingErrorSearch focus = new TimingErrorSearch(frame);
        if (!order.seams().isEmpty()
                && findings.isEmpty()
                && frame.unexplained(frame.fit()) > SEAMED
                && (!focus.isBetter() || isPoor(focus.fit()))) {
            return List.of(disorder(order));
        }
        Optional<Finding> spherical = focus.isBetter() ? spherical(focus) : Optional.empty();
        Optional<Finding> clock = focus.isBetter() && spherical.isEmpty() ? focus.finding() : Optional.empty();
        spherical.or(() -> clock).ifPresent(findings::add);
        if (clock.isPresent() && isPoor(focus.fit())) {
            boolean isLikelier = frame.unexplained(focus.fit()) > MUCH_LEFT * frame.unexplained(frame.fit());
            findings.add(isLikelier ? 0 : findings.size(), unexplained(focus.fit()));
        }
        if (poor && spherical.isEmpty() && clock.isEmpty()) {
            findings.addAll(isOutside() ? outside() : List.of(unexplained(frame.fit())));
        }
        return findings;
    }

    /** Rays, and a few sensors of a plane, leave so much themselves. */
    private boolean isSuspect() {
        return frame.medium().isHomogeneous()
                && (frame.box().dimension() == 2 || frame.layout().surrounds())
                && frame.beyondNoise(frame.fit()) > SUSPECT;
    }

    /** Tells whether most of the sound comes so early that it would have to start beside the sensors. */
    static boolean isEarly(Traces traces, SensorLayout layout, Medium medium, Box domain) {
        return layout.surrounds()
                && medium.backgroundSpeed() * TimingErrorSearch.loudest(traces)
                        < EARLY
                                * SensorLayout.distances(traces.sensors(), domain.center())
                                        .getAverage();
    }

    /** Returns the clock, if there is one, on which all of the sound comes from this frame's box. */
    Optional<Finding> clock() {
        Optional<TimingErrorSearch> focus =
                isPoor(frame.fit()) || isSuspect() ? Optional.of(new TimingErrorSearch(frame)) : Optional.empty();
        return focus.filter(found -> found.isBetter() && frame.beyondNoise(found.fit()) < CONVINCING)
                .flatMap(TimingErrorSearch::finding);
    }

    /** Traces that were screened have none of these, but Cauchy data and those of a program may. */
    private List<Finding> channels() {
        ChannelWarnings faults = new ChannelWarnings(
                IntStream.range(0, frame.traces().sensors().count()).toArray(), false);
        int[] noisy = SampleFaults.noisy(frame.traces());
        return noisy.length > 0
                ? faults.noisy(noisy, 0).stream().toList()
                : faults.ofGains(ChannelWarnings.rounded(ChannelGains.of(frame.traces())));
    }

    private Finding disorder(ChannelOrder order) {
        String evidence = order.isScrambled()
                ? String.format(
                        Locale.ROOT,
                        "The traces are not in the order of the sensors: %.0f %% of neighbouring sensors hear different things",
                        100 * order.share())
                : "Some traces seem to be out of order: neighbours near the channels "
                        + ChannelWarnings.listed(order.seams()) + " hear different things";
        return Finding.of(
                        "sensor_order",
                        evidence
                                + ", although each trace has its like elsewhere. Reorder the array, or give each channel's position in data.sensors.")
                .with("share", order.share())
                .ruining(order.isScrambled() || frame.unexplained(frame.fit()) > DISORDERED);
    }

    /** A wave that spreads in 3-D leads one in 2-D by an eighth of a cycle, which looks like a wrong clock. */
    private Optional<Finding> spherical(TimingErrorSearch focus) {
        if (!(frame.layout() instanceof RingLayout ring) || !ring.hasOppositeViews()) {
            return Optional.empty();
        }
        Traces converted = Conditioning.NONE
                .withSphericalSpreading()
                .apply(frame.traces(), frame.box(), frame.medium().fastestSpeed());
        double misfit = frame.probe().fit(converted, TimeWarp.NONE).misfit();
        return misfit > AS_GOOD * focus.fit().misfit()
                ? Optional.empty()
                : Optional.of(Finding.of(
                                "propagation",
                                String.format(
                                        Locale.ROOT,
                                        "The waves seem to spread in 3-D: as such they miss the data by %.0f %%, and as 2-D waves by %.0f %%. Set data.propagation: spherical."
                                                + " If it is set, give the sensors' impulse response, or fit the start time.",
                                        100 * misfit,
                                        100 * frame.fit().misfit()))
                        .with("misfit", frame.fit().misfit())
                        .with("best_misfit", misfit));
    }

    /** Sources outside a closed surface would explain anything, so those are not tried. */
    private boolean isOutside() {
        if (frame.layout().isClosed()) {
            return false;
        }
        DiagnosticContext wider =
                frame.in(Points.grown(frame.box(), (WIDER - 1) * frame.box().halfWidth()));
        return wider.unexplained(wider.fit()) <= LEFT_BY_WIDER * frame.unexplained(frame.fit());
    }

    /**
     * A flat array on the skin always hears some tissue beyond its view, and the support that is found has a rim for
     * that.
     */
    private List<Finding> outside() {
        double share = frame.unexplained(frame.fit());
        return !frame.layout().surrounds() && !isStated
                ? List.of()
                : List.of(Finding.of(
                                "outside_domain",
                                String.format(
                                        Locale.ROOT,
                                        "About %.0f %% of the signal comes from outside the support, and streaks the image. Widen support, or the domain if there is none.",
                                        100 * share))
                        .with("share", share));
    }

    private Finding unexplained(CoarseForwardModel.Fit fit) {
        double share = frame.unexplained(fit);
        return Finding.of(
                        "unexplained",
                        String.format(
                                Locale.ROOT,
                                "The misfit is large: no source in this medium explains %.0f %% of the data's long waves, whatever the timing."
                                        + " A term is probably missing from the medium: a nonlinearity, absorption, or a body with its own speed."
                                        + " State it, with {fit: [LOW, HIGH]} for a number that is not known, and check the sensors' positions. A measured scan often misses by this much even so.",
                                100 * share))
                .with("misfit", share)
                .ruining(share > HOPELESS);
    }
}
