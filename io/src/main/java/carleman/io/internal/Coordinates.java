package carleman.io.internal;

import carleman.forward.Grid;
import java.util.LinkedHashMap;
import java.util.Map;

/** The arrays that go with an image in formats that hold several. */
public final class Coordinates {
    private Coordinates() {}

    /** Returns the image, and the coordinates of its pixels, by their names. */
    public static Map<String, NdArray> with(NdArray image, Grid pixels) {
        Map<String, NdArray> arrays = new LinkedHashMap<>(Map.of("image", image));
        arrays.putAll(of(pixels));
        return arrays;
    }

    /** Returns the coordinates of pixels, by their names. More may be added. */
    public static Map<String, NdArray> of(Grid pixels) {
        Map<String, NdArray> arrays = new LinkedHashMap<>();
        for (int axis = 0; axis < pixels.dimension(); axis++) {
            arrays.put("xyz".substring(axis, axis + 1), NdArray.vector(pixels.coordinates()[axis]));
        }
        return arrays;
    }
}
