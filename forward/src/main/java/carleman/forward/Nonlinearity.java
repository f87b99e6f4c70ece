package carleman.forward;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** The term G(x, t, w, ∇w, w_t) of the wave equation, with an optional memory. */
public final class Nonlinearity {
    /** G = 0: the linear wave equation. */
    public static final Nonlinearity NONE = of(w -> 0);

    /** What G may depend on. In 2-D, z and w_z are zero. */
    public enum Argument {
        /** The coordinate x. */
        X,
        /** The coordinate y. */
        Y,
        /** The coordinate z. */
        Z,
        /** The time. */
        T,
        /** The wave w. */
        W,
        /** ∂w/∂x. */
        WX,
        /** ∂w/∂y. */
        WY,
        /** ∂w/∂z. */
        WZ,
        /** ∂w/∂t. */
        WT;

        /** Returns the coordinate along an axis. */
        public static Argument position(int axis) {
            return List.of(X, Y, Z).get(axis);
        }

        /** Returns the derivative of w along an axis. */
        public static Argument slope(int axis) {
            return List.of(WX, WY, WZ).get(axis);
        }
    }

    /** Evaluates G at many points at once. One kernel is used by one thread at a time, so it may keep scratch space. */
    @FunctionalInterface
    public interface Kernel {
        /**
         * Writes G for the first {@code count} points.
         *
         * @param arguments one array for each declared argument, in the declared order; read-only
         */
        void evaluate(double[][] arguments, int count, double[] result);
    }

    private final List<Argument> arguments;
    private final Supplier<Kernel> kernels;
    private final Optional<DoubleUnaryOperator> memory;

    private Nonlinearity(List<Argument> arguments, Supplier<Kernel> kernels, Optional<DoubleUnaryOperator> memory) {
        this.memory = memory;
        this.arguments = List.copyOf(arguments);
        this.kernels = kernels;
    }

    /** Returns a G that depends on w alone. */
    public static Nonlinearity of(DoubleUnaryOperator function) {
        return ofArrays(List.of(Argument.W), () -> (arguments, count, result) -> {
            for (int i = 0; i < count; i++) {
                result[i] = function.applyAsDouble(arguments[0][i]);
            }
        });
    }

    /** Returns a G of several arguments, whose values the function receives in the order of the list. */
    public static Nonlinearity of(List<Argument> names, ToDoubleFunction<double[]> function) {
        return ofArrays(names, () -> {
            double[] point = new double[names.size()];
            return (arguments, count, result) -> {
                for (int i = 0; i < count; i++) {
                    for (int a = 0; a < point.length; a++) {
                        point[a] = arguments[a][i];
                    }
                    result[i] = function.applyAsDouble(point);
                }
            };
        });
    }

    /** Returns a G that is evaluated on whole arrays. Each thread asks {@code kernels} for a kernel of its own. */
    public static Nonlinearity ofArrays(List<Argument> arguments, Supplier<Kernel> kernels) {
        return new Nonlinearity(arguments, kernels, Optional.empty());
    }

    /**
     * Returns this G plus ∫₀ᵗ K(t − s) w(s) ds, in place of any such term that it had.
     *
     * @param kernel K as a function of time. A simulation needs it to be smooth over twice its duration.
     */
    public Nonlinearity withMemory(DoubleUnaryOperator kernel) {
        return new Nonlinearity(arguments, kernels, Optional.of(kernel));
    }

    /** Returns the kernel K of the memory term, if there is one. {@link #kernel} does not include that term. */
    public Optional<DoubleUnaryOperator> memory() {
        return memory;
    }

    /** Returns the arguments that G depends on. Only these are computed. */
    public List<Argument> arguments() {
        return arguments;
    }

    /** Returns a kernel for one thread. */
    public Kernel kernel() {
        return kernels.get();
    }
}
