package carleman.app.internal.report;

import carleman.forward.Image;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The still pictures of a result of {@code run} or {@code solve}, and of its error. */
public record ResultPictures(String symbol, Image image, Optional<Image> truth, List<Axis> axes) {
    private static final int LARGE = 520;
    private static final int SMALL = 380;

    /** Returns the point through which slices and profiles pass. */
    public int[] through() {
        return HeatMap.peak(truth.orElse(image));
    }

    public byte[] picture(String title) {
        return draw(title, image, ColorMap.SEQUENTIAL, symbol, LARGE);
    }

    /** Draws the image with the contour at which a mask on the same grid equals one half. */
    public byte[] outlined(String title, Image share) {
        return outlined(title, share, through(), LARGE);
    }

    /** Draws the image likewise but small, and slices a volume through the middle of the mask. */
    public byte[] withRegion(Image mask) {
        int[] inside = IntStream.range(0, mask.values().length)
                .filter(i -> mask.values()[i] > 0)
                .toArray();
        int[] shape = mask.grid().shape();
        int[] middle = IntStream.range(0, shape.length)
                .map(a -> (int) Tensors.median(Arrays.stream(inside)
                        .mapToDouble(i -> Tensors.indices(i, shape)[a])
                        .toArray()))
                .toArray();
        return outlined("Region", mask, middle, shape.length == 2 ? SMALL * 2 / 3 : SMALL);
    }

    private byte[] outlined(String title, Image share, int[] through, int size) {
        Axis scale = HeatMap.scale(symbol, ColorMap.SEQUENTIAL, image.values());
        return HeatMap.of(title, image, through, axes, ColorMap.SEQUENTIAL, scale)
                .png(
                        size,
                        HeatMap.of(title, share, through, axes, ColorMap.SEQUENTIAL, scale)
                                .panels());
    }

    /** Returns the result minus the truth, which must be known. */
    public Image difference() {
        return Image.of(
                image.grid(),
                Tensors.sum(image.values(), -1, truth.orElseThrow().values()));
    }

    public byte[] error() {
        return draw("Error", difference(), ColorMap.SIGNED, "error", SMALL);
    }

    private byte[] draw(String title, Image values, ColorMap colors, String label, int size) {
        return HeatMap.of(title, values, through(), axes, colors, HeatMap.scale(label, colors, values.values()))
                .png(size);
    }

    /** Returns the values along x through the peak. */
    public LinePlot profile() {
        int[] at = through();
        String place = IntStream.range(1, at.length)
                .mapToObj(a -> axes.get(a).at(axes.get(a).points(image.grid().points(a))[at[a]]))
                .collect(Collectors.joining(", "));
        double[] x = axes.get(0).points(image.grid().points(0));
        return LinePlot.of(
                "At " + place, axes.get(0).label(), symbol, new LinePlot.Curve("result", x, line(image, at)));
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
