package carleman.solver.internal.spectral;

import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The Cauchy data of a system, in modes: for each axis, the two sides normal to it, as {@link SpectralBox} lays them
 * out.
 */
public record SystemData(double[][] dirichlet, double[][] neumann) {
    double squaredNorm() {
        return sumOfSquares(Stream.concat(Arrays.stream(dirichlet), Arrays.stream(neumann)));
    }

    double squaredDirichletNorm() {
        return sumOfSquares(Arrays.stream(dirichlet));
    }

    private static double sumOfSquares(Stream<double[]> sides) {
        return sides.mapToDouble(Tensors::sumOfSquares).sum();
    }
}
