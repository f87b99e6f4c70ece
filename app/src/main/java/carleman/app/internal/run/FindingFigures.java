package carleman.app.internal.run;

import carleman.app.internal.config.Documents;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.job.MethodDetails;
import carleman.app.internal.job.ResultSummary;
import carleman.app.internal.report.Axis;
import carleman.app.internal.report.Figure;
import carleman.app.internal.report.LinePlot;
import carleman.app.internal.report.ResultPictures;
import carleman.app.internal.report.SensorMap;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Draws the figure that illustrates each finding of a run. The report shows the frame whose number is {@code first}.
 */
record FindingFigures(
        Experiment experiment,
        int first,
        ResultSummary facts,
        ResultPictures image,
        Supplier<TraceComparison> data,
        SensorMap sensors) {
    private static final int BANDS = 80;

    Optional<Figure> of(Finding finding) {

        int frame = numbers(finding, "frames").findFirst().orElse(first);
        Optional<Figure> ofFirstFrame = frame == first ? ofFirstFrame(finding) : Optional.empty();
        return switch (finding.code()) {
            case "bad_channels",
                    "displaced_views",
                    "clipped",
                    "offset",
                    "early_pressure",
                    "short_record",
                    "no_signal" -> Optional.of(ofStored(finding, experiment.stored(frame)));
            case "limited_view", "mirror", "missing_sensors", "sparse_sensors", "outside_domain" ->
                Optional.of(sensors.figure());
            case "doubtful_fit" ->
                FitFigures.of(experiment, String.valueOf(finding.details().get("key")));
            default -> ofFirstFrame;
        };
    }

    /** The report keeps the data and the image of the first frame only. */
    private Optional<Figure> ofFirstFrame(Finding finding) {
        return switch (finding.code()) {
            case "out_of_focus",
                    "unexplained",
                    "propagation",
                    "impulse_response",
                    "second_speed",
                    "neumann_sign",
                    "shock" -> data.get().worstChannel();
            case "sensor_order" -> Optional.of(data.get().traces());
            case "noise", "resolution", "coarse_pixels" -> Optional.of(spectrum());
            case "polarity" -> Optional.of(Figure.of(image.profile(), "A line through the image's largest magnitude."));
            case "not_converged" -> convergence(facts);
            default -> Optional.empty();
        };
    }

    static IntStream numbers(Finding finding, String detail) {
        return Documents.list(finding.details().get(detail)).stream()
                .mapToInt(number -> (int) Documents.number(number));
    }

    static Optional<Figure> convergence(ResultSummary facts) {
        boolean contraction = facts.details() instanceof MethodDetails.Waves;
        return facts.history().size() < 2
                ? Optional.empty()
                : Optional.of(Figure.of(
                        LinePlot.history("Convergence", contraction ? "relative change" : "misfit", facts.history()),
                        contraction
                                ? "The change that Φ makes to each iterate."
                                : "The relative misfit of each iterate."));
    }

    private Figure ofStored(Finding finding, Traces stored) {
        int[] named = numbers(finding, "channels").toArray();
        double[] levels = IntStream.range(0, stored.sensors().count())
                .mapToDouble(s ->
                        Tensors.norm(stored.trace(s)) / Math.sqrt(stored.time().samples()))
                .toArray();
        boolean isInverted = "inverted".equals(finding.details().get("kind"));
        if (finding.code().equals("bad_channels") && !isInverted) {
            double[] marked = Arrays.stream(named).sorted().asDoubleStream().toArray();
            return Figure.of(
                    LinePlot.of(
                            "The level of each channel",
                            "channel",
                            "root mean square",
                            new LinePlot.Curve(
                                    "all",
                                    IntStream.range(0, levels.length)
                                            .asDoubleStream()
                                            .toArray(),
                                    levels),
                            new LinePlot.Curve(
                                    "at fault",
                                    marked,
                                    Arrays.stream(marked)
                                            .map(s -> levels[(int) s])
                                            .toArray(),
                                    false)),
                    "The channels as they are stored, before any correction.");
        }
        int channel = named.length > 0 ? named[0] : Tensors.greatest(levels);
        Stream<Integer> neighbour = IntStream.range(0, isInverted ? levels.length : 0)
                .filter(s -> Arrays.stream(named).noneMatch(other -> other == s))
                .boxed()
                .min(Comparator.comparingDouble(
                        s -> stored.sensors().distance(s, stored.sensors().position(channel))))
                .stream();
        Axis time = Axis.time(stored.time().duration(), experiment.units().si());
        return Figure.of(
                LinePlot.of(
                        "Channel " + channel,
                        time.label() + ", from the first sample",
                        "pressure",
                        Stream.concat(Stream.of(channel), neighbour)
                                .map(s -> new LinePlot.Curve(
                                        "channel " + s,
                                        time.points(stored.time().samples()),
                                        stored.trace(s)))
                                .toArray(LinePlot.Curve[]::new)),
                (named.length > 0 ? "The first of these channels" : "The loudest channel")
                        + (isInverted ? " and its neighbour" : "") + ", as stored.");
    }

    private Figure spectrum() {
        Traces traces = data.get().channels().traces();
        PowerSpectrum spectrum = PowerSpectrum.of(Frames.scaled(Tensors.normaliser(Frames.peak(traces)), traces));
        // Narrower bands would alternately hold one frequency and none.
        int bands = Math.max(2, Math.min(BANDS, traces.time().samples() / 8));
        double width = Math.PI / traces.time().step() / bands;
        boolean si = experiment.units().si();
        LinePlot.Curve curve = new LinePlot.Curve(
                "data",
                IntStream.range(0, bands)
                        .mapToDouble(b -> (b + 0.5) * width / (2 * Math.PI) / (si ? 1e6 : 1))
                        .toArray(),
                IntStream.range(0, bands)
                        .mapToDouble(b -> spectrum.share(spectrum.energy((b + 1) * width) - spectrum.energy(b * width)))
                        .toArray());
        return Figure.of(
                new LinePlot(
                        "The spectrum of the data",
                        si ? "frequency (MHz)" : "frequency",
                        "share of the norm",
                        true,
                        List.of(curve),
                        List.of()),
                "White noise appears as a flat floor.");
    }
}
