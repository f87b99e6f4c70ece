package carleman.app.internal.job;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.app.internal.config.Setting;
import carleman.app.internal.scan.CommonSettings;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Noise;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.formula.Formula;
import carleman.solver.elliptic.EllipticProblem;
import carleman.solver.elliptic.EllipticSolver;
import carleman.solver.elliptic.Mesh;
import carleman.solver.elliptic.Term;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The sections of {@code solve} that state the problem, on their mesh. */
final class Equation {
    private static final List<String> PLANE = List.of("x", "y");

    private final Configuration config;
    private final Grid grid;
    private final Mesh mesh;
    private final List<String> unknowns;
    private final List<Formula> terms;
    private final List<Formula> matrix;
    private final List<Formula> exact;
    private final Map<String, double[]> coordinates;

    Equation(Configuration config) {
        this.config = config;
        config.requireCommand("s");
        if (config.get("exact").isPresent() == config.get("boundary").isPresent()) {
            throw config.error("boundary", "give exactly one of boundary and exact.");
        }
        Setting section = config.get("equation");
        unknowns = unknowns(section, config.get("exact"));
        List<String> variables = Stream.concat(
                        PLANE.stream(), unknowns.stream().flatMap(u -> Stream.of(u, u + "x", u + "y")))
                .toList();
        if (variables.stream().distinct().count() < variables.size()
                || !variables.stream().allMatch(name -> name.matches("\\p{L}[\\p{L}\\d_]*"))) {
            throw section.get("unknowns")
                    .error(
                            "each needs a name of letters and digits that differs from x, y and the others' derivatives.");
        }
        terms = section.get("F").isPresent()
                ? formulas(section.get("F"), variables)
                : Collections.nCopies(unknowns.size(), Formula.parse("0", PLANE));
        exact = config.get("exact").isPresent() ? formulas(config.get("exact"), PLANE) : List.of();
        matrix = section.get("A").isPresent()
                ? section.get("A").items(2).stream()
                        .flatMap(row -> row.items(2).stream())
                        .map(entry -> entry.formula(PLANE))
                        .toList()
                : Stream.of("1", "0", "0", "1")
                        .map(entry -> Formula.parse(entry, PLANE))
                        .toList();
        Box box = CommonSettings.domain(config);
        Setting points = config.get("points");
        grid = Grid.of(
                box,
                points.isPresent()
                        ? CommonSettings.counts(points, 2, 8)
                        : new int[] {defaultPoints(config.get("boundary.dirichlet"))});
        mesh = points.blame(() -> {
            Mesh made = new Mesh(
                    box.axis(0).low(),
                    box.axis(0).high(),
                    grid.points(0),
                    box.axis(1).low(),
                    box.axis(1).high(),
                    grid.points(1));
            Memory.require(
                    "Solving on " + grid.counts() + " points",
                    100,
                    EllipticSolver.memory(made, unknowns.size()) / 800,
                    "Use fewer points");
            return made;
        });
        coordinates = Map.of("x", mesh.sample((x, y) -> x), "y", mesh.sample((x, y) -> y));
    }

    private static List<String> unknowns(Setting section, Setting exact) {
        if (section.get("unknowns").isPresent()) {
            return section.get("unknowns").items().stream().map(Setting::text).toList();
        }
        int count = section.get("F")
                .optional()
                .or(exact::optional)
                .map(setting -> setting.items().size())
                .orElse(1);
        if (count < 1 || count > 3) {
            throw section.get("unknowns").error("name the unknowns of this system of " + count + " equations.");
        }
        return List.of("u", "v", "w").subList(0, count);
    }

    private static int defaultPoints(Setting dirichlet) {
        return dirichlet.optional().stream()
                .flatMap(setting -> setting.items().stream())
                .filter(Setting::isArray)
                .map(setting -> Arrays.stream(setting.array(Quantity.NUMBER).shape())
                        .max()
                        .orElse(0))
                .findFirst()
                .map(count -> Math.max(8, count))
                .orElse(150);
    }

    private List<Formula> formulas(Setting setting, List<String> variables) {
        return setting.items(unknowns.size()).stream()
                .map(item -> item.formula(variables))
                .toList();
    }

    Grid grid() {
        return grid;
    }

    List<String> unknowns() {
        return unknowns;
    }

    /** Reads one formula or array for each unknown, at the nodes. */
    List<Image> fields(Setting setting) {
        return setting.items(unknowns.size()).stream()
                .map(item -> item.blame(() -> Image.sampling(item.field(grid.box(), Quantity.NUMBER), grid)))
                .toList();
    }

    /** Returns the solution, where it is known. */
    List<Image> truth() {
        return config.get("truth")
                .optional()
                .or(config.get("exact")::optional)
                .map(this::fields)
                .orElse(List.of());
    }

    EllipticProblem problem() {
        Setting a = config.get("equation.A");
        double[][] entries = matrix.stream().map(this::values).toArray(double[][]::new);
        for (int n = 0; n < mesh.size(); n++) {
            if (Math.abs(entries[1][n] - entries[2][n]) > 1e-12 * Math.abs(entries[0][n])) {
                throw a.error(
                        "A must be symmetric and positive definite, but its two off-diagonal entries differ. Make them equal.");
            }
        }
        double[][][] dirichlet =
                exact.isEmpty() ? boundary(config.get("boundary.dirichlet")) : manufactured(u -> side -> u);
        double[][][] neumann = exact.isEmpty()
                ? boundary(config.get("boundary.neumann"))
                : manufactured(u -> side -> flux(u, side / 2).times(Formula.parse(side % 2 == 0 ? "-1" : "1", PLANE)));
        CommonSettings.noise(config, 0).ifPresent(noise -> addNoise(noise, dirichlet, neumann));
        double[][] forcing = forcing();
        Term term = (u, ux, uy, result) -> {
            evaluate(u, ux, uy, result);
            for (int c = 0; c < forcing.length; c++) {
                Kernels.FASTEST.add(mesh.size(), -1, forcing[c], 0, result[c], 0);
            }
        };
        EllipticProblem problem = config.get(exact.isEmpty() ? "boundary" : "exact")
                .blame(() -> EllipticProblem.system(mesh, term, dirichlet, neumann));
        return a.blame(() -> problem.withMatrix(entries[0], entries[1], entries[3]));
    }

    private void evaluate(double[][] u, double[][] ux, double[][] uy, double[][] result) {
        Map<String, double[]> variables = new HashMap<>(coordinates);
        for (int c = 0; c < u.length; c++) {
            variables.putAll(Map.of(unknowns.get(c), u[c], unknowns.get(c) + "x", ux[c], unknowns.get(c) + "y", uy[c]));
        }
        for (int c = 0; c < u.length; c++) {
            System.arraycopy(terms.get(c).evaluate(variables, mesh.size()), 0, result[c], 0, mesh.size());
        }
    }

    /** Returns Div(A∇u) + F at the exact solution, which subtracted from F makes that a solution. */
    private double[][] forcing() {
        double[][] forcing = new double[exact.size()][mesh.size()];
        if (!exact.isEmpty()) {
            Function<UnaryOperator<Formula>, double[][]> each =
                    change -> exact.stream().map(change).map(this::values).toArray(double[][]::new);
            evaluate(
                    each.apply(u -> u),
                    each.apply(u -> u.derivative("x")),
                    each.apply(u -> u.derivative("y")),
                    forcing);
            double[][] divergence =
                    each.apply(u -> flux(u, 0).derivative("x").plus(flux(u, 1).derivative("y")));
            for (int c = 0; c < forcing.length; c++) {
                Kernels.FASTEST.add(mesh.size(), 1, divergence[c], 0, forcing[c], 0);
                NdArray inside = new NdArray(grid.shape(), forcing[c])
                        .slice(new int[] {1, 1}, new int[] {grid.points(0) - 2, grid.points(1) - 2});
                config.get("exact")
                        .blame(() ->
                                inside.requireFinite("the forcing made from this solution, at the interior nodes,"));
            }
        }
        return forcing;
    }

    /** Returns one component of A∇u. */
    private Formula flux(Formula u, int axis) {
        return matrix.get(2 * axis)
                .times(u.derivative("x"))
                .plus(matrix.get(2 * axis + 1).times(u.derivative("y")));
    }

    private double[] values(Formula formula) {
        return formula.evaluate(coordinates, mesh.size());
    }

    private double[][][] manufactured(Function<Formula, IntFunction<Formula>> datum) {
        return exact.stream().map(u -> onSides(datum.apply(u))).toArray(double[][][]::new);
    }

    private double[][] onSides(IntFunction<Formula> formulas) {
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

    private double[][][] boundary(Setting setting) {
        int count = unknowns.size();
        if (count > 1 && setting.isArray()) {
            return Arrays.stream(sized(setting, count, 4, grid.points(0)).rows())
                    .map(component -> new NdArray(new int[] {4, grid.points(0)}, component).rows())
                    .toArray(double[][][]::new);
        }
        List<Setting> components = count == 1 && setting.items().size() != 1 ? List.of(setting) : setting.items(count);
        List<String> variables = List.of("x", "y", "nx", "ny");
        return components.stream()
                .map(item -> item.isArray()
                        ? sized(item, 4, grid.points(0)).rows()
                        : onSides(side -> (item.isList() ? item.items(4).get(side) : item).formula(variables)))
                .toArray(double[][][]::new);
    }

    private NdArray sized(Setting setting, int... shape) {
        NdArray read = setting.array(Quantity.NUMBER);
        NdArray array = Arrays.equals(read.shape(), shape) ? read : read.transposed();
        if (!Arrays.equals(array.shape(), shape) || grid.points(0) != grid.points(1)) {
            throw setting.error("the array has the shape " + NdArray.describe(read.shape()) + ", but " + grid.counts()
                    + " points need " + NdArray.describe(shape)
                    + ", the same on every side. Change it, or the key points.");
        }
        return array;
    }

    private static void addNoise(Noise noise, double[][][] dirichlet, double[][][] neumann) {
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
