package carleman.app.internal.rivals;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.Traces;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.TotalVariation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.UnaryOperator;

/**
 * Model-based least squares: the image, zero outside a ring or a box of sensors, whose linear wave best fits the traces.
 * Without constraints it runs conjugate gradients; with them, the accelerated proximal gradients of Beck and Teboulle.
 *
 * @param totalVariation the weight of the total variation, as a share of the peak of the back-projected data
 */
public record ModelFit(int iterations, boolean nonnegative, double totalVariation) {
    /** Conjugate gradients stop when a step lowers the misfit by less than this share: the rest is noise. */
    private static final double LEAST_GAIN = 1e-3;

    /** An image, and the relative misfit after each iteration. */
    public record Fit(Image image, List<Double> misfits) {}

    /** Fits an image, and tells {@code progress} the share that is done. */
    public Fit reconstruct(Traces traces, Medium medium, Grid pixels, DoubleConsumer progress) {
        if (Tensors.maxAbs(traces.values()) == 0) {
            return new Fit(Image.sampling(ScalarField.of(point -> 0), pixels), List.of(0.0));
        }
        SensorOperator model = SensorOperator.of(pixels, medium, traces.sensors(), traces.time());
        double[] support = Aperture.of(traces.sensors()).support(pixels);
        UnaryOperator<double[]> back = residual -> {
            double[] image = model.transpose(residual);
            Arrays.setAll(image, i -> image[i] * support[i]);
            return image;
        };
        List<Double> misfits = new ArrayList<>();
        double norm = Tensors.sumOfSquares(traces.values());
        Consumer<double[]> record = residual -> {
            misfits.add(Math.sqrt(Tensors.sumOfSquares(residual) / norm));
            progress.accept((double) misfits.size() / iterations);
        };
        double[] image = nonnegative || totalVariation > 0
                ? proximalGradients(model, back, traces.values(), pixels, support, record)
                : conjugateGradients(model, back, traces.values(), record);
        return new Fit(Image.of(pixels, image), misfits);
    }

    private double[] conjugateGradients(
            SensorOperator model, UnaryOperator<double[]> back, double[] data, Consumer<double[]> record) {
        double[] residual = data.clone();
        double[] direction = back.apply(residual);
        double[] image = new double[direction.length];
        double gradient = Tensors.sumOfSquares(direction);
        for (int iteration = 0; iteration < iterations && gradient > 0; iteration++) {
            double[] change = model.apply(direction);
            double length = gradient / Tensors.sumOfSquares(change);
            add(length, direction, image);
            add(-length, change, residual);
            record.accept(residual);
            if (length * gradient < 2 * LEAST_GAIN * Tensors.sumOfSquares(residual)) {
                break;
            }
            double[] steepest = back.apply(residual);
            double previous = gradient;
            gradient = Tensors.sumOfSquares(steepest);
            add(gradient / previous, direction, steepest);
            direction = steepest;
        }
        return image;
    }

    private double[] proximalGradients(
            SensorOperator model,
            UnaryOperator<double[]> back,
            double[] data,
            Grid pixels,
            double[] support,
            Consumer<double[]> record) {
        double[] first = back.apply(data);
        double step = 1 / (1.1 * largestEigenvalue(x -> back.apply(model.apply(x)), support));
        double weight = totalVariation * step * Tensors.maxAbs(first);
        TotalVariation variation = new TotalVariation(pixels.shape());
        Consumer<double[]> constrain =
                x -> Arrays.setAll(x, i -> support[i] * (nonnegative ? Math.max(0, x[i]) : x[i]));
        double[] image = new double[first.length];
        double[] ahead = image.clone();
        for (int iteration = 0; iteration < iterations; iteration++) {
            double[] residual = model.apply(ahead);
            add(-1, data, residual);
            record.accept(residual);
            add(-step, back.apply(residual), ahead);
            double[] next = variation.nearest(ahead, weight, constrain);
            double momentum = iteration / (iteration + 3.0);
            for (int i = 0; i < next.length; i++) {
                ahead[i] = next[i] + momentum * (next[i] - image[i]);
            }
            image = next;
        }
        return image;
    }

    private static double largestEigenvalue(UnaryOperator<double[]> normal, double[] support) {
        SplittableRandom random = new SplittableRandom(1);
        double[] vector = Arrays.stream(support)
                .map(inside -> inside * random.nextDouble(-1, 1.2))
                .toArray();
        double value = 0;
        for (int round = 0; round < 15; round++) {
            double length = Math.sqrt(Tensors.sumOfSquares(vector)) + Double.MIN_NORMAL;
            vector = normal.apply(Arrays.stream(vector).map(v -> v / length).toArray());
            value = Math.sqrt(Tensors.sumOfSquares(vector));
        }
        return value + Double.MIN_NORMAL;
    }

    private static void add(double factor, double[] x, double[] y) {
        Kernels.FASTEST.add(x.length, factor, x, 0, y, 0);
    }
}
