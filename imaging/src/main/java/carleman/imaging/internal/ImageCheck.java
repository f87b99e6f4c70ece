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
 * Checks the image of any method against its frame. It measures the misfit, diagnoses a large one, and warns of what
 * the data cannot show. The verdict on a frame depends on that frame alone.
 */
public final class ImageCheck {
    /**
     * If the misfit of the Carleman method is below this, the data are consistent and the coarse model is not fitted.
     * An error that small is about that of a good reconstruction.
     */
    private static final double EXPLAINED = 0.02;

    private final Medium medium;
    private final Box domain;
    private final boolean isEnabled;

    public ImageCheck(Medium medium, Box domain, boolean isEnabled) {
        this.medium = medium;
        this.domain = domain;
        this.isEnabled = isEnabled;
    }

    /** Returns a check that never looks at the data, and reports only what the method already knows. */
    public ImageCheck disabled() {
        return new ImageCheck(medium, domain, false);
    }

    public Verdict judge(Measurement frame, SensorLayout layout, ReconstructionInfo info, Image image) {
        return isEnabled ? checked(frame, layout, info, image) : unchecked(frame, layout, info);
    }

    private Verdict unchecked(Measurement frame, SensorLayout layout, ReconstructionInfo info) {
        List<Finding> findings = new ArrayList<>(
                List.of(
                        Finding.of(
                                "unchecked",
                                "The image was not checked against the data, so a wrong sound speed, geometry, timing or fixed point would go unnoticed.")));
        if (info instanceof ReconstructionInfo.FromCauchyData solved) {
            findings.addAll(SolutionWarnings.of(solved, medium, false));
        }
        findings.addAll(ignored(frame, layout, info));
        return new Verdict(Double.NaN, findings);
    }

    private Verdict checked(Measurement frame, SensorLayout layout, ReconstructionInfo info, Image image) {
        boolean isFaint = PowerSpectrum.isPressureFaint(frame, medium.backgroundSpeed());
        PowerSpectrum spectrum = Frames.hasNeumann(frame) && info instanceof ReconstructionInfo.FromCauchyData solved
                ? solved.view().plan().spectrum()
                : PowerSpectrum.of(frame);
        Verdict causes = Frames.peak(frame) == 0 && !isFaint
                ? new Verdict(Double.NaN, List.of())
                : causes(frame, spectrum, layout, info, image);
        List<Finding> findings = new ArrayList<>(causes.findings());

        if (info instanceof ReconstructionInfo.FromCauchyData solved) {
            // With zeros in a gap the Cauchy data belong to no wave, so a large misfit is expected.
            boolean whole = layout.isClosed() || solved.view().filling().isPresent();
            boolean blamesNeumann = Frames.hasNeumann(frame)
                    && whole
                    && medium.isLinear()
                    && causes.trusted()
                    && (findings.isEmpty() || solved.dataMisfit().excess() > SolutionWarnings.RUINOUS_MISFIT);
            findings.removeIf(finding -> blamesNeumann && finding.code().equals("unexplained"));
            findings.addAll(SolutionWarnings.of(solved, medium, blamesNeumann));
            SolutionWarnings.ofSkippedSimulation(solved, medium).ifPresent(findings::add);
            findings.addAll(MediumWarnings.ofShock(solved, medium));
            findings.addAll(DataWarnings.ofPlan(solved.view().plan(), spectrum, Units.of(medium.backgroundSpeed())));
        } else if (info instanceof ReconstructionInfo.FromPressure linear) {
            findings.addAll(DataWarnings.ofDuration(frame, spectrum, layout, linear, medium, domain));
        }
        findings.addAll(DataWarnings.ofNoise(spectrum));
        findings.addAll(ignored(frame, layout, info));
        if (!isFaint || info instanceof ReconstructionInfo.FromPressure) {
            findings.addAll(DataWarnings.ofStart(frame, layout));
        }
        findings.addAll(DataWarnings.ofView(layout, info));
        findings.addAll(DataWarnings.ofMirror(layout, domain));
        return new Verdict(causes.misfit(), findings);
    }

    private Verdict causes(
            Measurement frame, PowerSpectrum spectrum, SensorLayout layout, ReconstructionInfo info, Image image) {
        // At a wall no energy crosses the boundary, so the sign of its flux means nothing if the data are explained.
        if (info instanceof ReconstructionInfo.FromCauchyData
                && !isExplained(frame, layout, info)
                && DataWarnings.flowsInward(frame)) {
            return new Verdict(Double.NaN, List.of(DataWarnings.REVERSED_NORMAL));
        }

        List<Finding> findings = new ArrayList<>();
        Image signed = image;
        Image coarse = image;
        double misfit = Double.NaN;
        if (!isExplained(frame, layout, info)) {
            Traces traces = frame.pressure();
            SourceSupport support = frame instanceof CauchyData data
                    ? SourceSupport.of(data.sensors().box())
                    : SourceSupport.of(info.support(), traces, layout, medium, domain);
            DiagnosticContext context = new DiagnosticContext(traces, layout, medium, spectrum, support.box());
            // Under a wrong timing, sources far outside the domain may fit a short record.
            boolean isSuspect = context.isSuspect() || !support.found().isEmpty();
            MisfitDiagnosis diagnosis = new MisfitDiagnosis(
                    context, info.support().isPresent(), medium.isLinear() && !Frames.hasNeumann(frame));
            (isSuspect ? diagnosis.find() : List.<Finding>of())
                    .stream()
                            // The coarse model is linear, so a nonlinear wave is expected to leave a misfit.
                            .filter(finding ->
                                    medium.isLinear() || !finding.code().equals("unexplained"))
                            .forEach(findings::add);
            // An envelope or a non-negative fit has lost the sign, so the polarity is read from the coarse source
            // instead.
            boolean unsigned = Arrays.stream(image.values()).allMatch(value -> value >= 0);
            coarse = context.fit().source();
            signed = unsigned ? coarse : image;
            if (info instanceof ReconstructionInfo.FromPressure linear
                    && linear.needsPrediction()
                    && !unsigned
                    && support.found().isEmpty()
                    && support.core().equals(domain)) {
                misfit = context.model().misfit(image, traces);
            }
        }
        // If the image is already ruined, its polarity and its extent say nothing about the sources.
        if (findings.stream().noneMatch(Finding::ruins)) {
            ImageWarnings.ofPolarity(signed).ifPresent(findings::add);

            ImageWarnings.ofSampling(Stream.of(image, coarse).distinct().toList(), layout.sensors(), spectrum, medium)
                    .ifPresent(findings::add);
        }
        return new Verdict(misfit, findings);
    }

    /**
     * Returns whether the method's own misfit clears the frame. For traces the noise is not subtracted, because it
     * could hide a small error that the coarse model would find. A record that is too short fits almost any timing.
     */
    private boolean isExplained(Measurement frame, SensorLayout layout, ReconstructionInfo info) {
        if (!(info instanceof ReconstructionInfo.FromCauchyData solved)
                || !solved.dataMisfit().trusted()) {
            return false;
        }
        return !medium.isLinear()
                || (layout.hasOppositeViews()
                        && !solved.view().plan().isTooShort()
                        && (Frames.hasNeumann(frame)
                                        ? solved.dataMisfit().excess()
                                        : solved.dataMisfit().misfit())
                                <= EXPLAINED);
    }

    /** Returns warnings about parts of the medium that the method ignored, and about data that it had to assume. */
    private List<Finding> ignored(Measurement frame, SensorLayout layout, ReconstructionInfo info) {
        List<Finding> findings = new ArrayList<>();
        if (info instanceof ReconstructionInfo.FromPressure linear) {
            findings.addAll(MediumWarnings.ofLinearMethod(
                    linear, medium, Continuation.takes(layout, medium) || frame instanceof CauchyData));
        } else if (!Frames.hasNeumann(frame) && info instanceof ReconstructionInfo.FromCauchyData solved) {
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
