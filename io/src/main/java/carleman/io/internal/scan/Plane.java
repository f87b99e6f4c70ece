package carleman.io.internal.scan;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Where an image lies in the coordinates of its sensors.
 *
 * @param axes for each of the image's axes, the one of theirs that it is
 * @param level the coordinate along the third, for an image that has two
 */
public record Plane(List<Integer> axes, double level) {
    /** Returns that of an image whose axes are the sensors' own. */
    public static Plane of(int dimension) {
        return new Plane(IntStream.range(0, dimension).boxed().toList(), 0);
    }

    /** Returns the letters of the image's axes. */
    public String names() {
        return axes.stream().map(a -> "xyz".substring(a, a + 1)).collect(Collectors.joining());
    }

    /** Returns the three coordinates of a point of the image. */
    double[] lift(double[] point) {
        return IntStream.range(0, 3)
                .mapToDouble(a -> axes.contains(a) ? point[axes.indexOf(a)] : level)
                .toArray();
    }

    Box project(Box box) {
        return new Box(axes.stream().map(box::axis).toList());
    }

    /** Returns the part of a volume that the image shows. */
    Image slice(Image volume) {
        Grid grid = volume.grid();
        if (grid.dimension() == axes.size()) {
            return volume;
        }
        double[][] coordinates = grid.coordinates();
        Arrays.setAll(coordinates, a -> axes.contains(a) ? coordinates[a] : new double[] {level});
        return Image.of(
                new Grid(project(grid.box()), axes.stream().map(grid::points).toList()), volume.sample(coordinates));
    }
}
