package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.numerics.internal.SincStencil;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A rotation about a centre, followed by a shift.
 *
 * @param shift the displacement of the centre along each axis
 * @param angles in radians, counter-clockwise: one in 2-D, and in 3-D those about x, y and z
 */
public record RigidMotion(double[] shift, double[] angles, double[] center) {
    /** Returns the two axes that each angle turns, the first towards the second. */
    static List<int[]> planes(int dimension) {
        return dimension == 2
                ? List.of(new int[] {0, 1})
                : List.of(new int[] {1, 2}, new int[] {2, 0}, new int[] {0, 1});
    }

    /**
     * Moves an image back. Each rotation is three shears, so that all interpolation is by a windowed sinc along one
     * axis, which keeps the edges sharp. The image is continued by the values on its border.
     */
    public Image undo(Image image) {
        Grid grid = image.grid();
        double[] values = image.values();
        for (int axis = 0; axis < shift.length; axis++) {
            values = shear(grid, values, axis, (axis + 1) % shift.length, 0, shift[axis]);
        }
        List<int[]> planes = planes(shift.length);
        for (int k = 0; k < angles.length; k++) {
            int a = planes.get(k)[0];
            int b = planes.get(k)[1];
            values = shear(grid, values, a, b, -Math.tan(angles[k] / 2), 0);
            values = shear(grid, values, b, a, Math.sin(angles[k]), 0);
            values = shear(grid, values, a, b, -Math.tan(angles[k] / 2), 0);
        }
        return Image.of(grid, values);
    }

    /** Reads each line along an axis at an offset, which grows with its distance from the centre along another axis. */
    private double[] shear(Grid grid, double[] values, int along, int across, double slope, double offset) {
        int[] shape = grid.shape();
        SincStencil[] stencils = Arrays.stream(grid.coordinates()[across])
                .mapToObj(x -> SincStencil.at((offset + slope * (x - center[across])) / grid.spacing(along)))
                .toArray(SincStencil[]::new);
        int points = shape[along];
        int stride = Tensors.size(Arrays.copyOfRange(shape, along + 1, shape.length));
        double[] result = new double[values.length];
        IntStream.range(0, values.length / points).parallel().forEach(number -> {
            int first = number / stride * stride * points + number % stride;
            double[] line = new double[points];
            Arrays.setAll(line, i -> values[first + i * stride]);
            double[] moved = new double[points];
            stencils[Tensors.indices(first, shape)[across]].shift(line, 0, points, moved, 0, 0, points);
            for (int i = 0; i < points; i++) {
                result[first + i * stride] = moved[i];
            }
        });
        return result;
    }
}
