package carleman.app.internal.run;

import carleman.app.internal.experiment.ChannelMap;
import carleman.app.internal.report.Axis;
import carleman.app.internal.report.ColorMap;
import carleman.app.internal.report.Figure;
import carleman.app.internal.report.HeatMap;
import carleman.app.internal.report.ImageViewer;
import carleman.app.internal.report.LinePlot;
import carleman.app.internal.report.Page;
import carleman.app.internal.report.Panel;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import carleman.reduction.internal.traces.TracePrediction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The measured traces of a frame and those predicted from its image, for a subset of the channels.
 *
 * @param measured [channel, time], with NaN for a channel that was left out
 * @param predicted the prediction in the same layout, if there is one
 * @param remark how the prediction was made, or why there is none
 */
record TraceComparison(
        ChannelMap channels, int stride, NdArray measured, Optional<NdArray> predicted, String remark, Units units) {
    private static final int MOST_CHANNELS = 256;

    /** No prediction is made if it is affordable for fewer channels than this. */
    private static final int FEWEST_CHANNELS = 12;

    /**
     * @param source the initial pressure, or nothing if the image is an envelope or has an arbitrary scale
     * @param nonlinear whether the method models a nonlinearity
     */
    static TraceComparison of(
            ChannelMap channels, Optional<Image> source, Medium medium, boolean nonlinear, Units units) {
        Traces traces = channels.traces();
        int count = channels.rows().length;
        Optional<TracePrediction> prediction = source.map(image -> TracePrediction.of(image, medium, traces))
                .filter(model -> model.mostSensors() >= Math.min(count, FEWEST_CHANNELS));
        int most = Math.min(
                MOST_CHANNELS, prediction.map(TracePrediction::mostSensors).orElse(count));
        int stride = (count - 1) / most + 1;
        // A picture needs two columns.
        int[] rows = IntStream.range(0, Math.max(2, (count - 1) / stride + 1))
                .map(column -> column * stride < count ? channels.rows()[column * stride] : -1)
                .toArray();
        int[] present = Arrays.stream(rows).filter(row -> row >= 0).toArray();
        Optional<TracePrediction.Wave> wave = prediction
                .filter(any -> present.length > 0)
                .flatMap(model -> model.at(traces.sensors().select(present), traces.time(), nonlinear));
        String remark = wave.map(TraceComparison::remark)
                .orElse("No wave is predicted, since "
                        + (source.isEmpty()
                                ? "the image is an envelope or has an arbitrary scale."
                                : prediction.isEmpty()
                                        ? "that would take too long for an image and a record of this size."
                                        : "the wave of this image could not be simulated."));
        int[] places = Arrays.stream(rows)
                .map(row -> Arrays.binarySearch(present, row))
                .toArray();
        return new TraceComparison(
                channels,
                stride,
                columns(traces, rows),
                wave.map(found -> columns(found.traces(), places)),
                remark,
                units);
    }

    private static String remark(TracePrediction.Wave wave) {
        return "The prediction is the wave simulated from the image, at ideal point sensors"
                + switch (wave.model()) {
                    case WHOLE -> "";
                    case LINEAR -> ", without the nonlinearity";
                    case RAYS -> ", along rays, which have an error of a few per cent and no reflections";
                }
                + ". The residual holds the noise, any sound from outside the domain, detail that is finer than the"
                + " pixels, and whatever is wrong with the image or the model.";
    }

    private static NdArray columns(Traces traces, int[] rows) {
        double[] blank = new double[traces.time().samples()];
        Arrays.fill(blank, Double.NaN);
        return NdArray.stack(
                Arrays.stream(rows)
                        .mapToObj(row -> row < 0 ? blank : traces.trace(row))
                        .toArray(double[][]::new),
                rows.length,
                blank.length);
    }

    private List<Axis> axes() {
        return List.of(
                new Axis("channel", 0, (measured.shape()[0] - 1.0) * stride),
                Axis.time(channels.traces().time().duration(), units.si()));
    }

    /** @param unit the unit of pressure in brackets after a space, or empty */
    void addTo(Page page, String unit) {
        page.paragraph("The pressure as the method received it, with grey for a channel that was left out. " + remark);
        List<ImageViewer.Layer> layers =
                new ArrayList<>(List.of(layer("measured" + unit, ImageViewer.Role.MAIN, measured)));
        predicted.ifPresent(values -> layers.add(layer("predicted" + unit, ImageViewer.Role.REFERENCE, values)));
        String caption = predicted.isPresent()
                ? "The residual has " + Units.text(100 * residual(), 2) + " % of the norm of these traces."
                : "";
        page.viewer(
                new ImageViewer(
                        ImageViewer.Kind.TRACES,
                        List.of(),
                        layers,
                        measured.shape(),
                        view -> new ImageViewer.Caption(caption, true),
                        new int[0],
                        Optional.empty()),
                List.of(),
                "the data");
        if (stride > 1) {
            page.leftOut("all but one channel in " + stride);
        }
    }

    private ImageViewer.Layer layer(String name, ImageViewer.Role role, NdArray values) {
        return new ImageViewer.Layer(
                name, role, List.of(), view -> Optional.of(new ImageViewer.Picture(values, axes())));
    }

    /** Returns the norm of each channel, which is 0 for a channel that was left out. */
    private double[] norms(double[] values) {
        return Arrays.stream(new NdArray(measured.shape(), values).rows())
                .mapToDouble(trace -> Double.isNaN(trace[0]) ? 0 : Tensors.norm(trace))
                .toArray();
    }

    private double[] misses() {
        return norms(Tensors.sum(measured.values(), -1, predicted.orElseThrow().values()));
    }

    private double residual() {
        return Tensors.norm(misses()) / Tensors.norm(norms(measured.values()));
    }

    /** Returns a plot of the channel with the largest residual, if there is a prediction. */
    Optional<Figure> worstChannel() {
        return predicted.map(values -> {
            int worst = Tensors.greatest(misses());
            Axis time = axes().get(1);
            double[] t = time.points(measured.shape()[1]);
            return Figure.of(
                    LinePlot.of(
                            "Channel " + worst * stride,
                            time.label(),
                            "pressure",
                            new LinePlot.Curve("measured", t, measured.rows()[worst]),
                            new LinePlot.Curve("predicted", t, values.rows()[worst])),
                    "The channel with the largest residual.");
        });
    }

    /** Returns a small still picture of the measured traces. */
    Figure traces() {
        Panel panel = new Panel("", measured, axes().get(0), axes().get(1), false);
        return Figure.of(
                new HeatMap(
                                "Pressure",
                                List.of(panel),
                                ColorMap.SIGNED,
                                HeatMap.scale("", ColorMap.SIGNED, measured.values()))
                        .png(260),
                "In the right order, arrivals form smooth curves.");
    }
}
