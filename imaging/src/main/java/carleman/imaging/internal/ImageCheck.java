package carleman.imaging.internal;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.Units;
import carleman.reduction.internal.sensors.Continuation;
import carleman.reduction.internal.traces.PowerSpectrum;
import carleman.reduction.internal.traces.SourceSupport;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Judges the images of any method against their frames: whether they explain them, what causes it if not, and what the
 * data cannot show. An instance belongs to one thread.
 */
public final class ImageCheck {
    /** Cauchy data that the Carleman method misses by less than this are consistent, and need no probe. */
    private static final double EXPLAINED = 0.02;

    /** The causes of one frame stand for so many more, while their misfits stay within this share of its own. */
    private static final int SHARED_BY = 15;

    private static final double SAME_MISFIT = 0.05;

    private final Medium medium;
    private final Box domain;
    private final boolean isEnabled;
    private List<Finding> lastCauses = List.of();
    private double lastMisfit = Double.NaN;
    private int shared;

    public ImageCheck(Medium medium, Box domain, boolean isEnabled) {
        this.medium = medium;
        this.domain = domain;
        this.isEnabled = isEnabled;
    }

    /** Returns a check that never looks at the data, and reports only what the method already knows. */
    public ImageCheck disabled() {
        return new ImageCheck(medium, domain, false);
    }

    public Verdict judge(Measurement frame, SensorLayout layout, ReconstructionInfo claim, Image image) {
        return isEnabled ? checked(frame, layout, claim, image) : unchecked(frame, layout, claim);
    }

    private Verdict unchecked(Measurement frame, SensorLayout layout, ReconstructionInfo claim) {
        List<Finding> findings = new ArrayList<>(
                List.of(
                        Finding.of(
                                "unchecked",
                                "The image was not checked against the data, so a wrong sound speed, geometry, timing or fixed point would go unnoticed.")));
        if (claim instanceof ReconstructionInfo.FromCauchyData solved) {
            findings.addAll(SolutionWarnings.of(solved, medium, false));
        }
        findings.addAll(ignored(frame, layout, claim));
        return new Verdict(Double.NaN, findings);
    }

    private Verdict checked(Measurement frame, SensorLayout layout, ReconstructionInfo claim, Image image) {
        PowerSpectrum spectrum =
                frame instanceof CauchyData && claim instanceof ReconstructionInfo.FromCauchyData solved
                        ? solved.view().plan().spectrum()
                        : PowerSpectrum.of(frame);
        Verdict causes = Frames.peak(frame) == 0
                ? new Verdict(Double.NaN, List.of())
                : causes(frame, spectrum, layout, claim, image);
        List<Finding> findings = new ArrayList<>(causes.findings());

        if (claim instanceof ReconstructionInfo.FromCauchyData solved) {
            // With zeros in a gap the Cauchy data are no wave's, and the misfit says nothing new.
            boolean whole = layout.isClosed() || solved.view().filling().isPresent();
            boolean blamesNeumann = frame instanceof CauchyData
                    && whole
                    && medium.isLinear()
                    && causes.trusted()
                    && (findings.isEmpty() || solved.agreement().excess() > SolutionWarnings.RUINOUS_MISFIT);
            findings.removeIf(finding -> blamesNeumann && finding.code().equals("unexplained"));
            findings.addAll(SolutionWarnings.of(solved, medium, blamesNeumann));
            SolutionWarnings.ofSkippedSimulation(solved, medium).ifPresent(findings::add);
            findings.addAll(MediumWarnings.ofShock(solved, medium));
            findings.addAll(DataWarnings.ofPlan(solved.view().plan(), spectrum, Units.of(medium.backgroundSpeed())));
        } else if (claim instanceof ReconstructionInfo.FromPressure linear) {
            findings.addAll(DataWarnings.ofDuration(frame, spectrum, layout, linear, medium, domain));
        }
        findings.addAll(DataWarnings.ofNoise(spectrum));
        findings.addAll(ignored(frame, layout, claim));
        findings.addAll(DataWarnings.ofStart(frame, layout));
        findings.addAll(DataWarnings.ofView(layout, claim));
        findings.addAll(DataWarnings.ofMirror(layout, domain));
        return new Verdict(causes.misfit(), findings);
    }

    private Verdict causes(
            Measurement frame, PowerSpectrum spectrum, SensorLayout layout, ReconstructionInfo claim, Image image) {
        if (frame instanceof CauchyData data
                && claim instanceof ReconstructionInfo.FromCauchyData
                && DataWarnings.flowsInward(data)) {
            return new Verdict(Double.NaN, List.of(DataWarnings.REVERSED_NORMAL));
        }

        List<Finding> findings = new ArrayList<>();
        Image signed = image;
        Image coarse = image;
        double misfit = Double.NaN;
        if (frame instanceof Traces traces && MisfitDiagnosis.isEarly(traces, layout, medium, domain)) {
            new MisfitDiagnosis(new DiagnosticContext(traces, layout, medium, spectrum, domain), false)
                    .clock()
                    .ifPresent(findings::add);
        }
        if (findings.isEmpty() && !isExplained(frame, layout, claim)) {
            Traces traces = frame.pressure();
            SourceSupport support = frame instanceof CauchyData data
                    ? SourceSupport.of(data.sensors().box())
                    : SourceSupport.of(claim.support(), traces, layout, medium, domain);
            DiagnosticContext hearing = new DiagnosticContext(traces, layout, medium, spectrum, support.box());
            tested(hearing, claim.support().isPresent()).stream()
                    // The probe is linear, so under G it cannot tell that a term is missing.
                    .filter(finding -> medium.isLinear() || !finding.code().equals("unexplained"))
                    .forEach(findings::add);
            // An envelope, or a fit that must stay above zero, has lost the sign.
            boolean unsigned = Arrays.stream(image.values()).allMatch(value -> value >= 0);
            coarse = hearing.fit().source();
            signed = unsigned ? coarse : image;
            if (claim instanceof ReconstructionInfo.FromPressure linear
                    && linear.needsPrediction()
                    && !unsigned
                    && support.found().isEmpty()
                    && support.core().equals(domain)) {
                misfit = hearing.probe().misfit(image, traces);
            }
        }
        // A frame in disorder or out of focus gives an image that says nothing of its sources.
        if (findings.stream().noneMatch(Finding::ruins)) {
            ImageWarnings.ofPolarity(signed).ifPresent(findings::add);
            ImageWarnings.ofSampling(Stream.of(image, coarse).distinct().toList(), layout.sensors(), spectrum, medium)
                    .ifPresent(findings::add);
        }
        return new Verdict(misfit, findings);
    }

    /**
     * Noise hides a small misfit of traces from their method, but not from the probe, whose band holds little of it.
     */
    private boolean isExplained(Measurement frame, SensorLayout layout, ReconstructionInfo claim) {
        if (!(claim instanceof ReconstructionInfo.FromCauchyData solved)
                || !solved.agreement().trusted()) {
            return false;
        }
        return !medium.isLinear()
                || (layout.hasOppositeViews()
                        && (frame instanceof CauchyData
                                        ? solved.agreement().excess()
                                        : solved.agreement().misfit())
                                <= EXPLAINED);
    }

    private List<Finding> tested(DiagnosticContext hearing, boolean isStated) {
        double misfit = hearing.fit().misfit();
        if (Math.abs(misfit - lastMisfit) <= SAME_MISFIT * lastMisfit && shared < SHARED_BY) {
            shared++;
        } else {
            lastCauses = new MisfitDiagnosis(hearing, isStated).find();
            lastMisfit = misfit;
            shared = 0;
        }
        return lastCauses;
    }

    /** Says what the method has left out of the medium, or has made up for the data. */
    private List<Finding> ignored(Measurement frame, SensorLayout layout, ReconstructionInfo claim) {
        List<Finding> findings = new ArrayList<>();
        if (claim instanceof ReconstructionInfo.FromPressure linear) {
            findings.addAll(MediumWarnings.ofLinearMethod(
                    linear, medium, Continuation.takes(layout) || frame instanceof CauchyData));
        } else if (frame instanceof Traces && claim instanceof ReconstructionInfo.FromCauchyData solved) {
            boolean filled = solved.view().filling().isPresent();
            if (!medium.isLinear() && !filled) {
                findings.add(
                        Finding.of(
                                "not_modelled",
                                "Pressure alone gives Cauchy data only if the wave is linear outside the domain, which is assumed."));
            }
            if (layout instanceof BoxLayout box && box.missing() > 0) {
                findings.add(Finding.of(
                        "missing_sensors",
                        box.missing() + " points of the box have no sensor, and were filled in from "
                                + (filled ? "a model of the wave." : "their neighbours.")));
            }
        }
        return findings;
    }
}
