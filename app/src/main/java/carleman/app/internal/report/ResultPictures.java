package carleman.app.internal.report;

import carleman.forward.Image;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The pictures of an image that only its report shows. */
public record ResultPictures(String symbol, Image image, Optional<Image> truth, List<Axis> axes) {

    /** Returns the point through which slices and profiles pass. */
    public int[] through() {
        return Panel.peak(Panel.valuesOf(truth.orElse(image)));
    }

    /** Draws the image with the contour at which a mask on the same grid equals one half. */
    public byte[] outlined(String title, Image share) {
        return outlined(title, share, through(), HeatMap.LARGE);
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
        return outlined("Region", mask, middle, shape.length == 2 ? HeatMap.SMALL * 2 / 3 : HeatMap.SMALL);
    }

    private byte[] outlined(String title, Image share, int[] through, int size) {
        Axis scale = HeatMap.scale(symbol, ColorMap.SEQUENTIAL, image.values());
        return new HeatMap(title, panels(image, through), ColorMap.SEQUENTIAL, scale, panels(share, through)).png(size);
    }

    private List<Panel> panels(Image shown, int[] through) {
        NdArray values = Panel.valuesOf(shown);
        return Panel.of(values, values, false, through, axes);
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
