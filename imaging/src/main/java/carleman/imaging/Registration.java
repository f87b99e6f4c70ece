package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.internal.sensors.Points;
import carleman.numerics.internal.Cholesky;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.GaussianBlur;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Taper;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Rigid registration of images to a reference on the same grid, in 2-D or 3-D. Instances are immutable.
 *
 * <p>It compares edges whose contrast has been equalised, so the images may differ in wavelength and scale. The peak of
 * their cross-correlation gives the shift to a pixel, and Gauss–Newton steps refine the shift and the rotation. A
 * rotation of more than about 10° may be missed.
 *
 * <pre>{@code
 * Registration registration = Registration.to(first);
 * Image aligned = registration.find(frame).undo(frame);
 * }</pre>
 */
public final class Registration {
    /** The edges are the difference of two Gaussian blurs of these widths, in pixels. */
    private static final double FINE = 1;

    private static final double COARSE = 4;

    /** The border of this many pixels is faded out, since a shift moves unknown values into it. */
    private static final double BORDER = 6;

    /** The steps end when no pixel moves by more than this fraction of a spacing, or after so many. */
    private static final double TOLERANCE = 0.005;

    private static final int MOST_STEPS = 30;

    /** The penalty on a rotation, relative to that on an equally large shift. It decides for round objects. */
    private static final double STIFFNESS = 1e-3;

    /** Images of pure noise correlate by up to about 0.15 at their best shift. Below this, nothing is moved. */
    private static final double UNRELATED = 0.25;

    /** A frame is compared with the median of this many, itself included. A breath spoils fewer than half of them. */
    private static final int NEIGHBOURS = 9;

    /**
     * An outlier exceeds this multiple of the usual dissimilarity by the second amount. A change of wavelength or of
     * sO₂ gave up to 0.003, and stretching half of a body by up to three pixels gave 0.09.
     */
    private static final double OUTLYING = 1.5;

    private static final double NOTICEABLE = 0.02;

    private final Grid grid;
    private final GaussianBlur fine;
    private final GaussianBlur coarse;
    private final double[] window;
    private final double[] reference;
    private final double[] center;

    /** The derivative of the reference by each shift, and by each angle times the half-width of the grid. */
    private final double[][] derivatives;

    private Registration(Image image) {
        grid = image.grid();
        fine = new GaussianBlur(grid.shape(), FINE);
        coarse = new GaussianBlur(grid.shape(), COARSE);
        window = Tensors.outer(
                Arrays.stream(grid.shape())
                        .mapToObj(points -> IntStream.range(0, points)
                                .mapToDouble(i -> Taper.step(Math.min(i + 1, points - i), 0, BORDER))
                                .toArray())
                        .toArray(double[][]::new),
                (a, b) -> a * b);
        double[] edges = edges(image).values();
        double scale = 1 / (Tensors.norm(product(edges, window)) + Double.MIN_NORMAL);
        reference = windowed(edges);
        int dimension = grid.dimension();
        double[][] gradient = new double[dimension][];
        Arrays.setAll(gradient, axis -> product(Tensors.scaled(scale, derivative(edges, axis)), window));
        double[][] positions = new double[dimension][];
        Arrays.setAll(positions, axis -> Tensors.sample(grid.coordinates(), point -> point[axis], false));
        double[] energy = product(reference, reference);
        center =
                Arrays.stream(positions).mapToDouble(x -> Points.dot(x, energy)).toArray();
        List<int[]> planes = RigidMotion.planes(dimension);
        derivatives = Arrays.copyOf(gradient, dimension + planes.size());
        for (int k = 0; k < planes.size(); k++) {
            int a = planes.get(k)[0];
            int b = planes.get(k)[1];
            derivatives[dimension + k] = IntStream.range(0, edges.length)
                    .mapToDouble(i -> (gradient[b][i] * (positions[a][i] - center[a])
                                    - gradient[a][i] * (positions[b][i] - center[b]))
                            / grid.box().halfWidth())
                    .toArray();
        }
    }

    /** Prepares to register images to a reference. */
    public static Registration to(Image reference) {
        return new Registration(reference);
    }

    /**
     * Returns the motion that takes the reference to an image. Its centre is that of the reference's edges. If the two
     * images have nothing in common, it moves nothing.
     */
    public RigidMotion find(Image image) {
        Image edges = edges(image);
        double[] unknowns = Arrays.copyOf(wholePixels(windowed(edges.values())), derivatives.length);
        double stiffness = STIFFNESS * Tensors.sumOfSquares(derivatives[0]) + Double.MIN_NORMAL;
        Cholesky normal = Cholesky.withRidge(
                Matrix.of(
                        unknowns.length,
                        unknowns.length,
                        (i, j) -> Points.dot(derivatives[i], derivatives[j]) + (i == j ? stiffness : 0)),
                1e-9);
        double correlation = 0;
        for (int step = 0; step < MOST_STEPS; step++) {
            double[] moved = windowed(motion(unknowns).undo(edges).values());
            correlation = Points.dot(moved, reference);
            // Noise lowers the common part of both images by their correlation.
            double[] residual = Tensors.sum(reference, -1 / Math.max(UNRELATED, correlation), moved);
            double[] descent = new double[unknowns.length];
            Arrays.setAll(
                    descent,
                    i -> Points.dot(derivatives[i], residual) - (i < center.length ? 0 : stiffness * unknowns[i]));
            double[] change = normal.backward(normal.forward(descent));
            double size = Tensors.maxAbs(change) / grid.smallestSpacing();
            if (!(size > TOLERANCE)) {
                break;
            }
            Tensors.add(Math.min(1, 2 / size), change, unknowns);
        }
        return motion(correlation > UNRELATED ? unknowns : new double[unknowns.length]);
    }

    /**
     * Returns how unlike its neighbours each image of a registered series is: 1 minus the correlation of its edges with
     * the median of theirs. Breathing raises that for the frames that it deforms.
     *
     * @param images gives each image once, in order
     */
    public double[] dissimilarities(int count, IntFunction<Image> images) {
        double[] dissimilarities = new double[count];
        List<double[]> nearby = new ArrayList<>();
        int read = 0;
        for (int index = 0; index < count; index++) {
            for (; read < Math.min(count, Math.max(NEIGHBOURS, index + NEIGHBOURS / 2 + 1)); read++) {
                nearby.add(windowed(edges(images.apply(read)).values()));
                nearby.subList(0, Math.max(0, nearby.size() - NEIGHBOURS)).clear();
            }
            dissimilarities[index] = dissimilarity(nearby.toArray(double[][]::new), index - read + nearby.size());
        }
        return dissimilarities;
    }

    /** Returns the indices of the {@link #dissimilarities} that stand out from the usual ones. */
    public static int[] outliers(double[] dissimilarities) {
        double limit = OUTLYING * Tensors.median(dissimilarities) + NOTICEABLE;
        return IntStream.range(0, dissimilarities.length)
                .filter(i -> dissimilarities[i] > limit)
                .toArray();
    }

    private double dissimilarity(double[][] all, int index) {
        double[] median = new double[window.length];
        double[] values = new double[all.length];
        for (int i = 0; i < median.length; i++) {
            for (int k = 0; k < all.length; k++) {
                values[k] = all[k][i];
            }
            median[i] = Tensors.median(values);
        }
        return Math.max(0, 1 - Points.dot(all[index], median) / (Tensors.norm(median) + Double.MIN_NORMAL));
    }

    /** Returns the band-passed image, with its strong parts lowered to the level of the average ones. */
    private Image edges(Image image) {
        if (!image.grid().equals(grid)) {
            throw new IllegalArgumentException("the image must be on the grid of the reference");
        }
        double[] values = Tensors.scaled(Tensors.normaliser(Tensors.maxAbs(image.values())), image.values());
        double[] band = Tensors.sum(fine.apply(values), -1, coarse.apply(values));
        double[] power = coarse.apply(product(band, band));
        double floor = Tensors.sumOfSquares(band) / band.length + Double.MIN_NORMAL;
        Arrays.setAll(band, i -> band[i] / Math.sqrt(power[i] + floor));
        return Image.of(grid, band);
    }

    private RigidMotion motion(double[] unknowns) {
        return new RigidMotion(
                Arrays.copyOf(unknowns, center.length),
                Tensors.scaled(
                        1 / grid.box().halfWidth(), Arrays.copyOfRange(unknowns, center.length, unknowns.length)),
                center.clone());
    }

    /** Returns the shift at the peak of the periodic cross-correlation with the reference. */
    private double[] wholePixels(double[] edges) {
        int[] shape = Arrays.stream(grid.shape())
                .map(points -> Fourier.fastLength(points))
                .toArray();
        Fourier fourier = new Fourier(shape);
        double[] own = padded(edges, shape);
        double[] other = padded(reference, shape);
        fourier.forward(own);
        fourier.forward(other);
        for (int i = 0; i < own.length; i += 2) {
            double real = own[i] * other[i] + own[i + 1] * other[i + 1];
            own[i + 1] = own[i + 1] * other[i] - own[i] * other[i + 1];
            own[i] = real;
        }
        fourier.inverse(own);
        int[] peak = Tensors.indices(Tensors.greatest(own), shape);
        return IntStream.range(0, shape.length)
                .mapToDouble(a -> (2 * peak[a] < shape[a] ? peak[a] : peak[a] - shape[a]) * grid.spacing(a))
                .toArray();
    }

    private double[] padded(double[] values, int[] shape) {
        int[] own = grid.shape();
        int row = own[own.length - 1];
        double[] padded = new double[Tensors.size(shape)];
        for (int first = 0; first < values.length; first += row) {
            System.arraycopy(values, first, padded, Tensors.flat(Tensors.indices(first, own), shape), row);
        }
        return padded;
    }

    /** Returns central differences along an axis, which are 0 at its ends. */
    private double[] derivative(double[] values, int axis) {
        int points = grid.points(axis);
        int stride = Tensors.size(Arrays.copyOfRange(grid.shape(), axis + 1, grid.dimension()));
        double step = 2 * grid.spacing(axis);
        return IntStream.range(0, values.length)
                .mapToDouble(i ->
                        i / stride % points % (points - 1) == 0 ? 0 : (values[i + stride] - values[i - stride]) / step)
                .toArray();
    }

    /** Returns values under the window, with a norm of 1. */
    private double[] windowed(double[] values) {
        double[] faded = product(values, window);
        return Tensors.scaled(1 / (Tensors.norm(faded) + Double.MIN_NORMAL), faded);
    }

    private static double[] product(double[] a, double[] b) {
        return Tensors.multiply(a.clone(), b);
    }
}
