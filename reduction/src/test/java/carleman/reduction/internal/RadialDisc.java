package carleman.reduction.internal;

import carleman.forward.Box;
import carleman.forward.ScalarField;
import carleman.forward.TimeAxis;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.Tensors;
import carleman.reduction.KlibanovBasis;
import carleman.solver.internal.ContractionMap;
import carleman.solver.internal.MinimiserOutput;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.apache.commons.math3.analysis.polynomials.PolynomialsUtils;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.QRDecomposition;

/**
 * A minimal Φ on the unit disc, for radially symmetric waves of speed 1. It shows that {@link Discretisation} needs no
 * box. W is expanded in the Legendre polynomials of x = 2r² − 1, and Φ is one dense least-squares problem.
 */
record RadialDisc(DoubleUnaryOperator nonlinearity) implements Discretisation<RadialDisc.Data> {

    /** The pressure and its radial derivative on the unit circle. */
    record Data(TimeAxis time, double[] dirichlet, double[] neumann) {}

    @Override
    public Scaling scaling(Data data) {
        return new Scaling(Box.of(-1, 1, -1, 1), 1, 1);
    }

    @Override
    public void requireMemory(Data data, Resolution resolution, PhiSettings settings) {
        Memory.require(
                "The disc", 1, Math.pow(resolution.degree() * (double) resolution.modes(), 2), "Lower the degree");
    }

    @Override
    public ReducedSystem project(Data data, KlibanovBasis basis, Resolution resolution, PhiSettings settings) {
        return new DiscSystem(data, new TimeModes(basis), resolution.degree() / 2 + 1, nonlinearity);
    }

    private static final class DiscSystem implements ReducedSystem, ContractionMap {
        /** The factor of the Dirichlet rows, which all but imposes them. */
        private static final double PENALTY = 1e3;

        private final TimeModes modes;
        private final DoubleUnaryOperator nonlinearity;
        private final int size;
        private final Quadrature nodes;
        private final List<PolynomialFunction> radial;
        private final double[] boundary;
        private final DecompositionSolver solver;

        DiscSystem(Data data, TimeModes modes, int count, DoubleUnaryOperator nonlinearity) {
            this.modes = modes;
            this.nonlinearity = nonlinearity;
            size = modes.coupling().size();
            nodes = Quadrature.gauss(count - 1, -1, 1);
            radial = IntStream.range(0, count)
                    .mapToObj(PolynomialsUtils::createLegendrePolynomial)
                    .toList();
            Matrix projector = modes.projector(data.time.samples(), data.time.step());
            boundary = Stream.of(Tensors.scaled(PENALTY, data.dirichlet), data.neumann)
                    .flatMapToDouble(
                            trace -> Arrays.stream(projector.along(Arrays.copyOf(trace, projector.columns()), 1)))
                    .toArray();
            Matrix coupling = modes.minusSecondDerivative();
            solver = new QRDecomposition(new Array2DRowRealMatrix(IntStream.range(0, (count + 1) * size)
                            .mapToObj(row -> IntStream.range(0, count * size)
                                    .mapToDouble(column -> entry(row, column, coupling))
                                    .toArray())
                            .toArray(double[][]::new)))
                    .getSolver();
        }

        /** The rows are the equation at each node, then the Dirichlet data, and then the Neumann data. */
        private double entry(int row, int column, Matrix coupling) {
            PolynomialFunction f = radial.get(column / size);
            int node = row / size;
            double same = row % size == column % size ? 1 : 0;
            if (node >= nodes.size()) {
                return same
                        * (node == nodes.size()
                                ? PENALTY
                                : 4 * f.polynomialDerivative().value(1));
            }
            double x = nodes.nodes()[node];
            double laplacian = same == 0
                    ? 0
                    : 8
                                    * (x + 1)
                                    * f.polynomialDerivative()
                                            .polynomialDerivative()
                                            .value(x)
                            + 8 * f.polynomialDerivative().value(x);
            return Math.sqrt(nodes.weights()[node])
                    * (laplacian + f.value(x) * coupling.get(row % size, column % size));
        }

        @Override
        public double[] start() {
            return minimiser(new double[nodes.size() * size]);
        }

        @Override
        public void apply(double[] iterate, double[] result) {
            Quadrature times = modes.rule();
            Matrix psi = modes.at(0, times.nodes());
            Matrix wave = Matrix.of(
                            nodes.size(), radial.size(), (i, k) -> radial.get(k).value(nodes.nodes()[i]))
                    .times(new Matrix(radial.size(), size, iterate))
                    .times(psi);
            Matrix forcing = Matrix.of(
                            nodes.size(),
                            times.size(),
                            (i, q) -> -Math.sqrt(nodes.weights()[i])
                                    * times.weights()[q]
                                    * nonlinearity.applyAsDouble(wave.get(i, q)))
                    .times(psi.transposed());
            System.arraycopy(minimiser(forcing.values()), 0, result, 0, result.length);
        }

        private double[] minimiser(double[] forcing) {
            return solver.solve(new ArrayRealVector(forcing, boundary)).toArray();
        }

        @Override
        public double[] basisAt(double time) {
            return modes.at(0, time).values();
        }

        @Override
        public MinimiserOutput solveLinear(double[] factors, DoubleConsumer progress) {
            return combine(start(), factors);
        }

        @Override
        public ContractionMap phi() {
            return this;
        }

        @Override
        public MinimiserOutput combine(double[] iterate, double[] factors) {
            return new MinimiserOutput(new Matrix(radial.size(), size, iterate).along(factors, 1), 1, true, 0);
        }

        @Override
        public ScalarField field(double[] combination) {
            return ScalarField.of(p -> Tensors.norm(p) >= 1
                    ? 0
                    : IntStream.range(0, radial.size())
                            .mapToDouble(k -> combination[k] * radial.get(k).value(2 * Tensors.sumOfSquares(p) - 1))
                            .sum());
        }

        @Override
        public WeightRatio weightRatio() {
            return new WeightRatio(1, 1);
        }
    }
}
