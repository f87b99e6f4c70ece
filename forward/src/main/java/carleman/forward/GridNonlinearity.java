package carleman.forward;

import carleman.forward.Nonlinearity.Argument;
import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Evaluates G on a periodic grid, from the fields that it depends on. */
final class GridNonlinearity {
    private static final int TASKS = 16;
    private static final int KERNEL_SAMPLES = 64;

    private final PeriodicGrid space;
    private final Medium medium;
    private final List<Argument> arguments;
    private final double[][] coordinates;
    private final Map<Argument, double[]> fields = new EnumMap<>(Argument.class);
    private final List<Nonlinearity.Kernel> kernels;

    GridNonlinearity(PeriodicGrid space, Medium medium) {
        this.space = space;
        this.medium = medium;
        this.arguments = !isPresent() ? List.of() : medium.nonlinearity().arguments();
        this.coordinates = space.coordinates();
        this.kernels =
                Stream.generate(medium.nonlinearity()::kernel).limit(TASKS).toList();
        Set<Argument> waves = EnumSet.range(Argument.W, Argument.WT);
        for (Argument argument : arguments) {
            if (waves.contains(argument)) {
                fields.put(argument, new double[space.size()]);
            }
        }
    }

    /** Returns whether there is a G at all. */
    boolean isPresent() {
        return !medium.nonlinearity().equals(Nonlinearity.NONE);
    }

    boolean uses(Argument argument) {
        return arguments.contains(argument);
    }

    double[] field(Argument argument) {
        return Objects.requireNonNull(fields.get(argument));
    }

    /** Computes w and its gradient from the spectrum of w. The caller supplies w_t. */
    void load(double[] spectrum) {
        if (uses(Argument.W)) {
            System.arraycopy(spectrum, 0, field(Argument.W), 0, spectrum.length);
            space.fourier().inverse(field(Argument.W));
        }
        for (int axis = 0; axis < space.dimension(); axis++) {
            if (uses(Argument.slope(axis))) {
                double[] slope = field(Argument.slope(axis));
                space.differentiate(axis, spectrum, slope);
                space.fourier().inverse(slope);
            }
        }
    }

    /** Adds G of the loaded fields to {@code result}. */
    void addTo(double[] result, double time) {
        int last = space.dimension() - 1;
        int[] shape = space.shape();
        int length = shape[last];
        int lines = result.length / length;
        IntStream.range(0, TASKS).parallel().forEach(task -> {
            double[][] values = new double[arguments.size()][length];
            double[] g = new double[length];
            for (int line = task * lines / TASKS; line < (task + 1) * lines / TASKS; line++) {
                int[] indices = Tensors.indices(line * length, shape);
                for (int a = 0; a < values.length; a++) {
                    fill(arguments.get(a), values[a], indices, line * length, time);
                }
                kernels.get(task).evaluate(values, length, g);
                for (int i = 0; i < length; i++) {
                    result[line * length + i] += g[i];
                }
            }
        });
    }

    private void fill(Argument argument, double[] values, int[] indices, int offset, double time) {
        if (fields.containsKey(argument)) {
            System.arraycopy(field(argument), offset, values, 0, values.length);
        } else if (argument == Argument.T) {
            Arrays.fill(values, time);
        }
        for (int axis = 0; axis < indices.length; axis++) {
            if (argument == Argument.position(axis) && axis == indices.length - 1) {
                System.arraycopy(coordinates[axis], 0, values, 0, values.length);
            } else if (argument == Argument.position(axis)) {
                Arrays.fill(values, coordinates[axis][indices[axis]]);
            }
        }
    }

    /**
     * Estimates the fastest rate at which G alone would change the loaded wave. It is the largest of √|∂G/∂w|,
     * |∂G/∂w_t| and |∂G/∂∇w| / c, by difference quotients.
     */
    double fastestRate(double duration) {
        double amplitude =
                fields.values().stream().mapToDouble(Tensors::maxAbs).max().orElse(0);
        // A memory K acts like a third derivative, so its rate is ∛|K|.
        double rate = medium.nonlinearity().memory().stream()
                .flatMapToDouble(kernel -> IntStream.rangeClosed(0, KERNEL_SAMPLES)
                        .mapToDouble(i -> Math.cbrt(Math.abs(kernel.applyAsDouble(duration * i / KERNEL_SAMPLES)))))
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        for (Map.Entry<Argument, double[]> entry : fields.entrySet()) {
            double[] field = entry.getValue();
            double size = Tensors.maxAbs(field);
            double change = 1e-3 * (size > 0 ? size : Math.max(amplitude, 1) / duration);
            double[] difference = new double[field.length];
            addTo(difference, duration / 2);
            Arrays.setAll(difference, i -> -difference[i]);
            Arrays.setAll(field, i -> field[i] + change);
            addTo(difference, duration / 2);
            Arrays.setAll(field, i -> field[i] - change);
            double slope = Tensors.maxAbs(difference) / change;
            if (Double.isFinite(slope)) {
                rate = Math.max(
                        rate,
                        switch (entry.getKey()) {
                            case W -> Math.sqrt(slope);
                            case WT -> slope;
                            default -> slope / medium.backgroundSpeed();
                        });
            }
        }
        return rate;
    }
}
