package carleman.solver.internal.spectral;

import carleman.numerics.internal.Tensors;
import java.util.Arrays;

/** The nonlinear term 𝒢(x, W, ∇W) of a system, evaluated at the nodes. */
public interface Forcing {
    /** 𝒢 = 0. */
    Forcing NONE = (values, slopes, result) -> Arrays.fill(result, 0);

    /** Returns whether 𝒢 needs W itself. */
    default boolean usesValues() {
        return true;
    }

    /** Returns whether 𝒢 needs the derivative of W along an axis. */
    default boolean usesSlope(int axis) {
        return false;
    }

    /** Writes 𝒢 at all nodes. Arguments that it does not use are empty. */
    void evaluate(double[] values, double[][] slopes, double[] result);

    /** Returns the sum of this term and another. */
    default Forcing plus(Forcing other) {
        Forcing first = this;
        return new Forcing() {
            @Override
            public boolean usesValues() {
                return first.usesValues() || other.usesValues();
            }

            @Override
            public boolean usesSlope(int axis) {
                return first.usesSlope(axis) || other.usesSlope(axis);
            }

            @Override
            public void evaluate(double[] values, double[][] slopes, double[] result) {
                double[] second = new double[result.length];
                first.evaluate(values, slopes, result);
                other.evaluate(values, slopes, second);
                Tensors.add(1, second, result);
            }
        };
    }
}
