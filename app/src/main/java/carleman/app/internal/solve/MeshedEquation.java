package carleman.app.internal.solve;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.app.internal.experiment.Sections;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.formula.Formula;
import carleman.solver.elliptic.EllipticProblem;
import carleman.solver.elliptic.EllipticSolver;
import carleman.solver.elliptic.Mesh;
import carleman.solver.elliptic.Term;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/** An {@link Equation} on its mesh, with its boundary data: given, or manufactured from a solution. */
final class MeshedEquation {
    /** Fourth-order differences need this many points. */
    private static final int FEWEST_POINTS = 8;

    /** The grid of the paper's tests. */
    private static final int USUAL_POINTS = 150;

    /** The factor is held in many arrays, none of which is more than about this part of it. */
    private static final int ARRAYS = 100;

    private final Configuration config;
    private final Equation equation;
    private final Grid grid;
    private final Mesh mesh;
    private final Map<String, double[]> coordinates;
    private final BoundarySection boundary;

    MeshedEquation(Configuration config, Equation equation) {
        this.config = config;
        this.equation = equation;
        Box box = Sections.domain(config);
        ConfigValue points = config.get("points");
        grid = Grid.of(
                box,
                points.isPresent()
                        ? Sections.counts(points, 2, FEWEST_POINTS)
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
                    ARRAYS,
                    EllipticSolver.memory(made, equation.unknowns().size()) / (Double.BYTES * ARRAYS),
                    "Use fewer points");
            return made;
        });
        coordinates = Map.of("x", mesh.sample((x, y) -> x), "y", mesh.sample((x, y) -> y));
        boundary = new BoundarySection(grid, mesh, equation.unknowns().size());
    }

    private static int defaultPoints(ConfigValue dirichlet) {
        return dirichlet.optional().stream()
                .flatMap(setting -> setting.items().stream())
                .filter(ConfigValue::isArray)
                .map(setting -> Arrays.stream(setting.array(Quantity.NUMBER).shape())
                        .max()
                        .orElse(0))
                .findFirst()
                .map(count -> Math.max(FEWEST_POINTS, count))
                .orElse(USUAL_POINTS);
    }

    Grid grid() {
        return grid;
    }

    /** Reads one formula or array for each unknown, at the nodes. */
    List<Image> fields(ConfigValue setting) {
        return setting.items(equation.unknowns().size()).stream()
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
        ConfigValue a = config.get("equation.A");
        double[][] entries = equation.matrix().stream().map(this::values).toArray(double[][]::new);
        for (int n = 0; n < mesh.size(); n++) {
            if (Math.abs(entries[1][n] - entries[2][n]) > 1e-12 * Math.abs(entries[0][n])) {
                throw a.error(
                        "A must be symmetric and positive definite, but its two off-diagonal entries differ. Make them equal.");
            }
        }
        double[][][] dirichlet = equation.exact().isEmpty()
                ? boundary.read(config.get("boundary.dirichlet"))
                : manufactured(u -> side -> u);
        double[][][] neumann = equation.exact().isEmpty()
                ? boundary.read(config.get("boundary.neumann"))
                : manufactured(u -> side ->
                        equation.flux(u, side / 2).times(Formula.parse(side % 2 == 0 ? "-1" : "1", Equation.PLANE)));
        Sections.noise(config, 0).ifPresent(noise -> BoundarySection.addNoise(noise, dirichlet, neumann));
        double[][] forcing = forcing();
        Term term = (u, ux, uy, result) -> {
            evaluate(u, ux, uy, result);
            for (int c = 0; c < forcing.length; c++) {
                Tensors.add(-1, forcing[c], result[c]);
            }
        };
        EllipticProblem problem = config.get(equation.exact().isEmpty() ? "boundary" : "exact")
                .blame(() -> EllipticProblem.system(mesh, term, dirichlet, neumann));
        return a.blame(() -> problem.withMatrix(entries[0], entries[1], entries[3]));
    }

    private void evaluate(double[][] u, double[][] ux, double[][] uy, double[][] result) {
        Map<String, double[]> variables = new HashMap<>(coordinates);
        for (int c = 0; c < u.length; c++) {
            variables.putAll(Map.of(
                    equation.unknowns().get(c),
                    u[c],
                    equation.unknowns().get(c) + "x",
                    ux[c],
                    equation.unknowns().get(c) + "y",
                    uy[c]));
        }
        for (int c = 0; c < u.length; c++) {
            System.arraycopy(equation.terms().get(c).evaluate(variables, mesh.size()), 0, result[c], 0, mesh.size());
        }
    }

    /** Returns Div(A∇u) + F at the exact solution, which subtracted from F makes that a solution. */
    private double[][] forcing() {
        double[][] forcing = new double[equation.exact().size()][mesh.size()];
        if (!equation.exact().isEmpty()) {
            Function<UnaryOperator<Formula>, double[][]> each = change ->
                    equation.exact().stream().map(change).map(this::values).toArray(double[][]::new);
            evaluate(
                    each.apply(u -> u),
                    each.apply(u -> u.derivative("x")),
                    each.apply(u -> u.derivative("y")),
                    forcing);
            double[][] divergence = each.apply(u ->
                    equation.flux(u, 0).derivative("x").plus(equation.flux(u, 1).derivative("y")));
            for (int c = 0; c < forcing.length; c++) {
                Tensors.add(1, divergence[c], forcing[c]);
                NdArray inside = new NdArray(grid.shape(), forcing[c])
                        .slice(new int[] {1, 1}, new int[] {grid.points(0) - 2, grid.points(1) - 2});
                config.get("exact")
                        .blame(() ->
                                inside.requireFinite("the forcing made from this solution, at the interior nodes,"));
            }
        }
        return forcing;
    }

    private double[] values(Formula formula) {
        return formula.evaluate(coordinates, mesh.size());
    }

    private double[][][] manufactured(Function<Formula, IntFunction<Formula>> datum) {
        return equation.exact().stream()
                .map(u -> boundary.onSides(datum.apply(u)))
                .toArray(double[][][]::new);
    }
}
