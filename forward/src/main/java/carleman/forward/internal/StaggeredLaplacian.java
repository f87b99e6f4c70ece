package carleman.forward.internal;

import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The divergence of a gradient that is held between the nodes, which stays definite under any density. It may end in a
 * perfectly matched layer, after Bérenger: there each ∂/∂x becomes s/(s + σ) ∂/∂x. The layer has state, so such an
 * instance can be used for only one wave.
 */
final class StaggeredLaplacian implements Laplacian {
    /** σ at the outer edge of the layer, in nepers per cell of travel. It rises as the fourth power of the depth. */
    private static final double DAMPING = 2;

    private final PeriodicGrid space;
    private final double[] correction;
    private final List<Direction> directions;
    private final double[] spectrum;
    private final double[] part;
    private final double[] densities;
    private final double restoring;

    /**
     * @param reach c₀Δt
     * @param layer the cells of the layer on either side of the periodic boundary, or 0
     */
    StaggeredLaplacian(PeriodicGrid space, double[] densities, double reach, int layer) {
        this.space = space;
        this.densities = densities;
        correction = space.symbol(k -> k == 0 ? reach : 2 * Math.sin(k * reach / 2) / k);
        spectrum = new double[space.size()];
        part = new double[space.size()];
        directions = IntStream.range(0, space.dimension())
                .mapToObj(axis -> new Direction(axis, reach, layer))
                .toList();
        restoring = Laplacian.symbol(Math.PI / space.spacing(space.dimension() - 1), reach);
    }

    @Override
    public void apply(double[] values) {
        System.arraycopy(values, 0, spectrum, 0, values.length);
        space.fourier().forward(spectrum);
        keepAlternating(values);
        for (Direction direction : directions) {
            System.arraycopy(spectrum, 0, part, 0, part.length);
            direction.differentiate(true);
            direction.onFaces.stretch(part);
            Tensors.multiply(part, direction.lightness);
            space.fourier().forward(part);
            direction.differentiate(false);
            direction.onNodes.stretch(part);
            Tensors.add(1, part, values);
        }
    }

    /**
     * The spectrum drops the Nyquist component of the last axis. This gives it a restoring force, without which it
     * would drift.
     */
    private void keepAlternating(double[] values) {
        int length = space.points(space.dimension() - 1);
        for (int line = 0; line < values.length; line += length) {
            double sum = 0;
            double heaviest = 0;
            for (int i = line; i < line + length; i += 2) {
                sum += values[i] - values[i + 1];
                heaviest = Math.max(heaviest, densities[i]);
            }
            for (int i = line; i < line + length; i += 2) {
                values[i] = restoring * sum / (length * heaviest);
                values[i + 1] = -values[i];
            }
        }
    }

    /** The derivatives along one axis. */
    private final class Direction {
        private final int inner;
        private final int points;
        private final double[] cosines;
        private final double[] sines;
        private final double[] lightness = new double[space.size()];
        private final Layer onFaces;
        private final Layer onNodes;

        Direction(int axis, double reach, double layer) {
            double h = space.spacing(axis);
            points = space.points(axis);
            inner = Tensors.size(Arrays.copyOfRange(space.shape(), axis + 1, space.dimension()));
            cosines = Arrays.stream(space.wavenumbers(axis))
                    .map(k -> k * Math.cos(k * h / 2))
                    .toArray();
            sines = Arrays.stream(space.wavenumbers(axis))
                    .map(k -> k * Math.sin(k * h / 2))
                    .toArray();
            Arrays.setAll(
                    lightness,
                    i -> 2
                            / (densities[i]
                                    + densities[i + (i / inner % points == points - 1 ? 1 - points : 1) * inner]));
            onFaces = new Layer(0.5, layer, reach / h);
            onNodes = new Layer(0, layer, reach / h);
        }

        /** Turns the spectrum in {@code part} into the values of its derivative, half a cell ahead or behind. */
        void differentiate(boolean ahead) {
            int run = Math.max(2, inner);
            for (int at = 0; at < part.length; ) {
                for (int i = 0; i < cosines.length; i++) {
                    double real = ahead ? -sines[i] : sines[i];
                    for (int end = at + run; at < end; at += 2) {
                        double first = correction[at / 2] * (real * part[at] - cosines[i] * part[at + 1]);
                        part[at + 1] = correction[at / 2] * (real * part[at + 1] + cosines[i] * part[at]);
                        part[at] = first;
                    }
                }
            }
            space.fourier().inverse(part);
        }

        /** Filters by s/(s + σ): a derivative f is replaced by the change in a step of m, where m_t + σm = f. */
        private final class Layer {
            private final int[] planes;
            private final double[] decays;
            private final double[] sums;

            Layer(double shift, double layer, double courant) {
                IntToDoubleFunction depth = i -> layer - Math.min(i + shift + 0.5, Math.abs(points - 0.5 - i - shift));
                planes = IntStream.range(0, points)
                        .filter(i -> depth.applyAsDouble(i) > 0)
                        .toArray();
                decays = Arrays.stream(planes)
                        .mapToDouble(
                                i -> Math.exp(-DAMPING * courant * Math.pow(depth.applyAsDouble(i) / layer, 4) / 2))
                        .toArray();
                sums = new double[space.size() / points * planes.length];
            }

            void stretch(double[] values) {
                int m = 0;
                for (int block = 0; block < values.length; block += points * inner) {
                    for (int p = 0; p < planes.length; p++) {
                        int first = block + planes[p] * inner;
                        for (int i = first; i < first + inner; i++, m++) {
                            double next = decays[p] * (decays[p] * sums[m] + values[i]);
                            values[i] = next - sums[m];
                            sums[m] = next;
                        }
                    }
                }
            }
        }
    }
}
