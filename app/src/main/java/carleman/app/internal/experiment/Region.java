package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Quantity;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.ScalarField;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Tensors;
import java.awt.geom.Path2D;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A named part of the image, which a mask, a condition or a polygon describes.
 *
 * @param level a field that is positive inside
 */
public record Region(String name, ConfigValue setting, ScalarField level) {
    static List<Region> read(ConfigValue section, Box domain) {
        return section.optional().map(ConfigValue::members).orElse(Map.of()).entrySet().stream()
                .map(entry -> new Region(entry.getKey(), entry.getValue(), level(entry.getValue(), domain)))
                .toList();
    }

    private static ScalarField level(ConfigValue setting, Box domain) {
        if (setting.isList()) {
            return polygon(setting);
        }
        ScalarField field = setting.field(domain, Quantity.NUMBER);
        return field instanceof Image mask ? binary(setting, mask) : field;
    }

    /** In 3-D a polygon reaches through all z. */
    private static ScalarField polygon(ConfigValue setting) {
        List<ConfigValue> corners = setting.items();
        if (corners.size() < 3
                || corners.stream().anyMatch(corner -> corner.items().size() != 2)) {
            throw setting.error(
                    "a polygon is a list of at least three corners, each [x, y], such as [[0, 0], [2 mm, 0], [0, 2 mm]].");
        }
        Path2D.Double outline = new Path2D.Double(Path2D.WIND_EVEN_ODD);
        for (ConfigValue corner : corners) {
            double[] at = corner.items().stream()
                    .mapToDouble(item -> item.number(Quantity.LENGTH))
                    .toArray();
            if (outline.getCurrentPoint() == null) {
                outline.moveTo(at[0], at[1]);
            }
            outline.lineTo(at[0], at[1]);
        }
        return coordinates -> Tensors.sample(coordinates, point -> outline.contains(point[0], point[1]) ? 1 : 0, false);
    }

    /** Labels or weights could be meant in several ways, so they are refused. */
    private static Image binary(ConfigValue setting, Image mask) {
        long values = Arrays.stream(mask.values())
                .filter(value -> value != 0)
                .distinct()
                .count();
        if (values > 1) {
            throw setting.error("a mask has zeros and one other value, but this has " + values
                    + " others. Save a mask for each label, or apply a threshold.");
        }
        return mask;
    }

    /** Returns the indices of the region's pixels, of which there must be some. A mask gives its nearest value. */
    public int[] on(Grid pixels) {
        double[] values = level instanceof Image mask
                ? nearest(mask, pixels)
                : setting.blame(() -> level.sample(pixels.coordinates()));
        int[] inside =
                IntStream.range(0, values.length).filter(i -> values[i] > 0).toArray();
        if (inside.length == 0) {
            throw setting.error(
                    "no pixel of the image lies in this region. Check its place, and that its lengths are in"
                            + " metres, as in hypot(x - 0.002, y) < 0.001. A tiny region needs more image.points.");
        }
        return inside;
    }

    private double[] nearest(Image mask, Grid pixels) {
        int[] own = mask.grid().shape();
        int[] shape = pixels.shape();
        if (!Arrays.equals(own, shape) && Arrays.equals(NdArray.reversed(own), shape)) {
            throw setting.error("this mask has the shape " + NdArray.describe(shape) + ", and the image "
                    + NdArray.describe(own) + ". Write {file: ..., transposed: true}.");
        }
        return IntStream.range(0, (int) pixels.size())
                .mapToDouble(pixel -> {
                    int[] at = Tensors.indices(pixel, shape);
                    Arrays.setAll(at, a -> (int) Math.round(at[a] * (own[a] - 1.0) / (shape[a] - 1)));
                    return Math.abs(mask.values()[Tensors.flat(at, own)]);
                })
                .toArray();
    }

    /** Returns whether the region's description is a number, which selects every pixel on purpose. */
    public boolean isConstant() {
        return setting.raw() instanceof String text && text.matches("[\\d. ]+");
    }
}
