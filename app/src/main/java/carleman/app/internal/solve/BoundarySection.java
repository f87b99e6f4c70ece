package carleman.app.internal.solve;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Quantity;
import carleman.forward.Grid;
import carleman.forward.Noise;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.formula.Formula;
import carleman.solver.elliptic.Mesh;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/** Cauchy data on the sides of a mesh, [unknown][side][point], from formulas or arrays. */
record BoundarySection(Grid grid, Mesh mesh, int unknowns) {
    /** Evaluates a formula for each side, in x, y and the outward normal nx, ny. */
    double[][] onSides(IntFunction<Formula> formulas) {
        double[][] sides = new double[4][];
        Arrays.setAll(sides, side -> {
            int[] nodes = mesh.side(side);
            Function<IntToDoubleFunction, double[]> along =
                    value -> Arrays.stream(nodes).mapToDouble(value).toArray();
            double outward = side % 2 * 2 - 1;
            return formulas.apply(side)
                    .evaluate(
                            Map.of(
                                    "x",
                                    along.apply(mesh::x),
                                    "y",
                                    along.apply(mesh::y),
                                    "nx",
                                    along.apply(n -> side < 2 ? outward : 0),
                                    "ny",
                                    along.apply(n -> side < 2 ? 0 : outward)),
                            nodes.length);
        });
        return sides;
    }

    double[][][] read(ConfigValue setting) {
        if (unknowns > 1 && setting.isArray()) {
            return Arrays.stream(sized(setting, unknowns, 4, grid.points(0)).rows())
                    .map(component -> new NdArray(new int[] {4, grid.points(0)}, component).rows())
                    .toArray(double[][][]::new);
        }
        List<ConfigValue> components =
                unknowns == 1 && setting.items().size() != 1 ? List.of(setting) : setting.items(unknowns);
        List<String> variables = List.of("x", "y", "nx", "ny");
        return components.stream()
                .map(item -> item.isArray()
                        ? sized(item, 4, grid.points(0)).rows()
                        : onSides(side -> (item.isList() ? item.items(4).get(side) : item).formula(variables)))
                .toArray(double[][][]::new);
    }

    private NdArray sized(ConfigValue setting, int... shape) {
        NdArray read = setting.array(Quantity.NUMBER);
        NdArray array = Arrays.equals(read.shape(), shape) ? read : read.transposed();
        if (!Arrays.equals(array.shape(), shape) || grid.points(0) != grid.points(1)) {
            throw setting.error("the array has the shape " + NdArray.describe(read.shape()) + ", but " + grid.counts()
                    + " points need " + NdArray.describe(shape)
                    + ", the same on every side. Change it, or the key points.");
        }
        return array;
    }

    /** Adds noise in place. */
    static void addNoise(Noise noise, double[][][] dirichlet, double[][][] neumann) {
        List<double[][]> data =
                Stream.concat(Arrays.stream(dirichlet), Arrays.stream(neumann)).toList();
        List<double[]> noisy = noise.addTo(data.stream()
                .map(sides ->
                        Arrays.stream(sides).flatMapToDouble(Arrays::stream).toArray())
                .toList());
        for (int i = 0; i < data.size(); i++) {
            int at = 0;
            for (double[] side : data.get(i)) {
                System.arraycopy(noisy.get(i), at, side, 0, side.length);
                at += side.length;
            }
        }
    }
}
