package carleman.app.internal.report;

import carleman.forward.Image;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The pictures that set a result beside its truth, for the reports of {@code run} and {@code solve}. */
public record Comparison(String symbol, Image image, Optional<Image> truth, List<Axis> axes) {
    private static final int LARGE = 520;
    private static final int SMALL = 380;

    /** Returns the point through which slices and profiles pass. */
    private int[] through() {
        return HeatMap.peak(truth.orElse(image));
    }

    public byte[] picture(String title) {
        return draw(title, image, ColorMap.SEQUENTIAL, symbol, LARGE);
    }

    /** Draws the image under the contour at which a share, on the same grid, is a half. */
    public byte[] outlined(String title, Image share) {
        Axis scale = HeatMap.scale(symbol, ColorMap.SEQUENTIAL, image.values());
        return HeatMap.of(title, image, through(), axes, ColorMap.SEQUENTIAL, scale)
                .png(
                        LARGE,
                        HeatMap.of(title, share, through(), axes, ColorMap.SEQUENTIAL, scale)
                                .panels());
    }

    public byte[] thumbnail(String title) {
        return draw(title, image, ColorMap.SEQUENTIAL, symbol, 200);
    }

    /** Returns the result minus the truth, which must be known. */
    public Image difference() {
        return Image.of(
                image.grid(),
                Tensors.sum(image.values(), -1, truth.orElseThrow().values()));
    }

    public byte[] error() {
        return draw("Error", difference(), ColorMap.DIVERGING, "error", SMALL);
    }

    private byte[] draw(String title, Image values, ColorMap colors, String label, int size) {
        return HeatMap.of(title, values, through(), axes, colors, HeatMap.scale(label, colors, values.values()))
                .png(size);
    }

    /** Adds the truth and the error, where they are known, and a profile. */
    public void addTo(Page page) {
        if (truth.isPresent()) {
            page.heading("Truth and error");
            page.picture(
                    draw("True " + symbol, truth.get(), ColorMap.SEQUENTIAL, symbol, SMALL),
                    "The truth. It is used for the error alone.");
            page.picture(error(), "The result minus the truth.");
        }
        page.heading("Profile");
        int[] at = through();
        double[] x = axes.get(0).points(image.grid().points(0));
        List<LinePlot.Curve> curves = new ArrayList<>(List.of(new LinePlot.Curve("result", x, line(image, at))));
        truth.ifPresent(known -> curves.add(new LinePlot.Curve("truth", x, line(known, at))));
        String place = IntStream.range(1, at.length)
                .mapToObj(a -> axes.get(a).label() + " = "
                        + Units.text(axes.get(a).points(image.grid().points(a))[at[a]], 3))
                .collect(Collectors.joining(", "));
        page.plot(
                new LinePlot("At " + place, axes.get(0).label(), symbol, false, curves, List.of()),
                "A line through the peak.");
    }

    private static double[] line(Image values, int[] through) {
        int[] indices = through.clone();
        double[] line = new double[values.grid().points(0)];
        for (indices[0] = 0; indices[0] < line.length; indices[0]++) {
            line[indices[0]] = values.at(indices);
        }
        return line;
    }
}
