package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.TravelTimeJacobian;
import carleman.numerics.internal.CancellablePool;
import carleman.numerics.internal.Lbfgs;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Measures how far travel times are from the true ones, in 2-D, with the exact gradient.
 *
 * <p>The back-projection I of the analytic signal of the traces has p as its real part, and the initial velocity w_t(0)
 * as its imaginary part. The wave starts at rest, so the misfit is 2 ‖Im I‖² / ‖I‖². That is 1 minus the correlation of
 * opposite views. Unlike the energy or the sharpness of the image, it gains nothing when a map stretches the image.
 *
 * <p>The rays are bent by one map and then held fixed. The unknowns are changes from that map: one of the refractive
 * index at each node, and then the three that {@link #STRETCH}, {@link #DELAY} and {@link #PHASE} number. An instance is
 * not thread-safe.
 */
final class InitialVelocityMisfit {
    /** The relative change of all travel times, as a change of the bath's speed causes it. */
    static final int STRETCH = 0;

    /** The delay of all traces, times the angular frequency of the band. */
    static final int DELAY = 1;

    /** The angle by which all frequencies of all traces are turned. */
    static final int PHASE = 2;

    static final int SCALARS = 3;

    /** The views are summed in this many groups, whatever the number of threads, so that the sum is reproducible. */
    private static final int GROUPS = 8;

    private final int nodes;
    private final int stride;

    /** The samples that sound takes for a unit of length in the bath, and for a radian of the band. */
    private final double perLength;

    private final double perRadian;

    /** For each pixel, the first node of its cell and its fractions of the way along x and y. */
    private final int[] cells;

    private final float[] alongX;
    private final float[] alongY;
    private final View[] views;

    /**
     * One sensor.
     *
     * @param signal the analytic signal, as (real, imaginary) pairs
     * @param arrivals the sample at which each pixel is heard
     * @param slopes the weighted derivative of the signal for each pixel, as the latest evaluation left it
     */
    private record View(TravelTimeJacobian rays, float[] signal, float[] arrivals, float[] weights, float[] slopes) {}

    /**
     * @param frequency that of the band, in cycles
     * @param grid the nodes of the refractive index, which cover the pixels
     */
    InitialVelocityMisfit(Traces traces, OppositeViewWeights weights, double frequency, SpeedModel model, Grid grid) {
        double[][] pixels = weights.pixels();
        double[] index = Arrays.stream(model.speeds().sample(grid.coordinates()))
                .map(speed -> model.bath() / speed)
                .toArray();
        nodes = index.length;
        stride = grid.points(1);
        cells = new int[pixels.length];
        alongX = new float[pixels.length];
        alongY = new float[pixels.length];
        for (int i = 0; i < pixels.length; i++) {
            double x = (pixels[i][0] - grid.box().axis(0).low()) / grid.spacing(0);
            double y = (pixels[i][1] - grid.box().axis(1).low()) / grid.spacing(1);
            int column = Math.min((int) x, grid.points(0) - 2);
            int row = Math.min((int) y, stride - 2);
            cells[i] = column * stride + row;
            alongX[i] = (float) (x - column);
            alongY[i] = (float) (y - row);
        }
        List<SensorLayout.Element> elements = weights.elements();
        AnalyticTraces signals = AnalyticTraces.of(
                traces.select(
                        elements.stream().mapToInt(SensorLayout.Element::sensor).toArray()),
                frequency);
        perLength = 1 / (model.bath() * signals.step());
        perRadian = 1 / (2 * Math.PI * frequency * signals.step());
        views = new View[elements.size()];
        Arrays.parallelSetAll(views, v -> {
            double[] position = elements.get(v).position();
            TravelTimeJacobian rays = new TravelTimeJacobian(grid, index, position);
            float[] detours = Tensors.floats(rays.detours());
            float[] arrivals = new float[pixels.length];
            for (int i = 0; i < pixels.length; i++) {
                double x = position[0] - pixels[i][0];
                double y = position[1] - pixels[i][1];
                double path = Math.sqrt(x * x + y * y) + interpolate(detours, i);
                arrivals[i] = (float) (model.delay() / signals.step() + perLength * path);
            }
            return new View(
                    rays, signals.values()[v], arrivals, weights.of(elements.get(v)), new float[2 * pixels.length]);
        });
    }

    private float interpolate(float[] field, int pixel) {
        int at = cells[pixel];
        float near = field[at] + alongY[pixel] * (field[at + 1] - field[at]);
        float far = field[at + stride] + alongY[pixel] * (field[at + stride + 1] - field[at + stride]);
        return near + alongX[pixel] * (far - near);
    }

    /** Returns I, as (real, imaginary) pairs. */
    private double[] image(double[] unknowns) {
        CancellablePool.checkpoint();
        float stretch = (float) unknowns[nodes + STRETCH];
        float delay = (float) (perRadian * unknowns[nodes + DELAY]);
        float[] index = Tensors.floats(Tensors.scaled(perLength, unknowns));
        return sum(2 * cells.length, (view, sums) -> project(view, view.rays.apply(index), stretch, delay, sums));
    }

    /** Returns the phase with the least misfit while nothing else changes. It is half the argument of Σ I². */
    double bestPhase() {
        double[] image = image(new double[nodes + SCALARS]);
        double real = 0;
        double imaginary = 0;
        for (int i = 0; i < image.length; i += 2) {
            real += image[i] * image[i] - image[i + 1] * image[i + 1];
            imaginary += 2 * image[i] * image[i + 1];
        }
        return Math.atan2(imaginary, real) / 2;
    }

    /** Returns over how many pixels I is spread, which is (Σ |I|)² / Σ |I|². */
    double brightPixels() {
        double[] image = image(new double[nodes + SCALARS]);
        double sum = IntStream.range(0, cells.length)
                .mapToDouble(i -> Math.hypot(image[2 * i], image[2 * i + 1]))
                .sum();
        return sum * sum / (Tensors.sumOfSquares(image) + Double.MIN_NORMAL);
    }

    /** Returns the misfit and its gradient. */
    Lbfgs.Evaluation at(double[] unknowns) {
        double[] image = image(unknowns);
        double cos = Math.cos(unknowns[nodes + PHASE]);
        double sin = Math.sin(unknowns[nodes + PHASE]);
        double energy = Tensors.sumOfSquares(image) + Double.MIN_NORMAL;
        double misfit = 0;
        double byPhase = 0;
        for (int i = 0; i < image.length; i += 2) {
            double velocity = cos * image[i + 1] - sin * image[i];
            misfit += 2 * velocity * velocity / energy;
            byPhase -= 4 * velocity * (cos * image[i] + sin * image[i + 1]) / energy;
        }
        float[] byImage = new float[image.length];
        for (int i = 0; i < image.length; i += 2) {
            double velocity = cos * image[i + 1] - sin * image[i];
            byImage[i] = (float) ((-4 * sin * velocity - 2 * misfit * image[i]) / energy);
            byImage[i + 1] = (float) ((4 * cos * velocity - 2 * misfit * image[i + 1]) / energy);
        }
        double[] gradient = sum(nodes + SCALARS, (view, sums) -> differentiate(view, byImage, sums));
        Tensors.scale(gradient, 0, nodes, perLength);
        gradient[nodes + DELAY] *= perRadian;
        gradient[nodes + PHASE] = byPhase;
        return new Lbfgs.Evaluation(misfit, gradient);
    }

    /** Adds up a contribution of each view. */
    private double[] sum(int length, BiConsumer<View, float[]> contribution) {
        float[][] parts = new float[GROUPS][length];
        IntStream.range(0, GROUPS).parallel().forEach(part -> {
            for (int v = part; v < views.length; v += GROUPS) {
                contribution.accept(views[v], parts[part]);
            }
        });
        double[] sum = new double[length];
        for (float[] part : parts) {
            for (int i = 0; i < length; i++) {
                sum[i] += part[i];
            }
        }
        return sum;
    }

    /** I += weight × signal(arrival × (1 + stretch) + delay + shift), with all times in samples. */
    private void project(View view, float[] shifts, float stretch, float delay, float[] image) {
        float[] times = new float[cells.length];
        for (int i = 0; i < times.length; i++) {
            times[i] = view.arrivals[i] + (view.arrivals[i] * stretch + delay + interpolate(shifts, i));
        }
        float[] signal = view.signal;
        float[] slopes = view.slopes;
        int last = signal.length / 2 - 1;
        for (int i = 0; i < times.length; i++) {
            int sample = (int) times[i];
            if (sample > 0 && sample < last) {
                float weight = view.weights[i];
                float fraction = times[i] - sample;
                float real = weight * signal[2 * sample];
                float imaginary = weight * signal[2 * sample + 1];
                float realSlope = weight * signal[2 * sample + 2] - real;
                float imaginarySlope = weight * signal[2 * sample + 3] - imaginary;
                image[2 * i] += real + fraction * realSlope;
                image[2 * i + 1] += imaginary + fraction * imaginarySlope;
                slopes[2 * i] = realSlope;
                slopes[2 * i + 1] = imaginarySlope;
            } else {
                slopes[2 * i] = 0;
                slopes[2 * i + 1] = 0;
            }
        }
    }

    /** The adjoint of the derivative of {@link #project}: adds a view's part of the gradient. */
    private void differentiate(View view, float[] byImage, float[] gradient) {
        float[] byShift = new float[nodes];
        float byStretch = 0;
        float byDelay = 0;
        for (int i = 0; i < cells.length; i++) {
            float byTime = byImage[2 * i] * view.slopes[2 * i] + byImage[2 * i + 1] * view.slopes[2 * i + 1];
            byStretch += byTime * view.arrivals[i];
            byDelay += byTime;
            float far = byTime * alongX[i];
            float near = byTime - far;
            int at = cells[i];
            byShift[at] += near - near * alongY[i];
            byShift[at + 1] += near * alongY[i];
            byShift[at + stride] += far - far * alongY[i];
            byShift[at + stride + 1] += far * alongY[i];
        }
        view.rays.addAdjoint(byShift, gradient);
        gradient[nodes + STRETCH] += byStretch;
        gradient[nodes + DELAY] += byDelay;
    }
}
