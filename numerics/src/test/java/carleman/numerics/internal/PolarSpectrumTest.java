package carleman.numerics.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PolarSpectrumTest {
    @ParameterizedTest
    @CsvSource({"9, 9, 0, 4", "10, 15, 0.3, 24", "21, 8, -2, 40", "2, 3, 1, 8"})
    void givesTheHartleyTransformOfAnyGridAndHasItsAdjoint(int columns, int rows, double offset, int angles) {
        double[][] coordinates = {
            IntStream.range(0, columns).mapToDouble(i -> offset + 0.1 * (i - 4)).toArray(),
            IntStream.range(0, rows).mapToDouble(i -> 0.13 * (i - 4)).toArray()
        };
        SplittableRandom random = new SplittableRandom(columns);
        double[] image = random.doubles((long) columns * rows, -1, 1).toArray();
        PolarSpectrum spectrum = new PolarSpectrum(coordinates, 30);
        for (double radius : new double[] {0.01, 7, 30}) {
            PolarSpectrum.Circle circle = spectrum.circle(radius, angles);
            double[] values = new double[angles];
            spectrum.read(circle, spectrum.table(image), values, 0);
            for (int j = 0; j < angles; j++) {
                double angle = 2 * Math.PI * j / angles;
                double[] wave = Tensors.sample(
                        coordinates,
                        x -> Math.sqrt(2)
                                * Math.sin(radius * (x[0] * Math.cos(angle) + x[1] * Math.sin(angle)) + Math.PI / 4),
                        false);
                assertThat(values[j]).isCloseTo(dot(wave, image), within(2e-4 * Tensors.norm(image)));
            }
            double[] weights = random.doubles(angles, -1, 1).toArray();
            PolarSpectrum.Table table = spectrum.emptyTable();
            spectrum.spread(circle, table, weights, 0);
            assertThat(dot(spectrum.image(table), image)).isCloseTo(dot(weights, values), within(1e-9));
        }
    }

    private static double dot(double[] x, double[] y) {
        return Kernels.FASTEST.dot(x.length, x, 0, y, 0);
    }

    @Test
    void anAngleEqualsThatOfTheLibrary() {
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 2000; i++) {
            double x = i % 7 == 0 ? 0 : random.nextDouble(-1, 1);
            double y = i % 5 == 0 ? 0 : random.nextDouble(-1, 1);
            assertThat(Angle.of(x, y)).isCloseTo((Math.atan2(y, x) + 2 * Math.PI) % (2 * Math.PI), within(1e-13));
        }
    }

    @Test
    void theVectorKernelsGiveTheBitsOfThePlainOnes() {
        assertThat(PolarKernels.FASTEST.vector()).isNotExactlyInstanceOf(PolarKernels.class);
        assertThat(ChordKernels.FASTEST.vector()).isNotExactlyInstanceOf(ChordKernels.class);
        assertThat(results(PolarKernels.FASTEST.vector(), ChordKernels.FASTEST.vector()))
                .isEqualTo(results(new PolarKernels(), new ChordKernels()));
    }

    private static double[] results(PolarKernels polar, ChordKernels chords) {
        SplittableRandom random = new SplittableRandom(3);
        double[] table = random.doubles(200).toArray();
        double[] x = random.doubles(2 * PolarKernels.WIDTH).toArray();
        float[] floats =
                Tensors.floats(random.doubles(4 * ChordKernels.BLOCK, -0.7, 0.7).toArray());
        double[][] out = new double[4][2 * x.length];
        polar.weights(StencilPolynomials.spline(), 5, Tensors.scaled(9, x), out[0]);
        polar.sumRows(3, x, table, new int[] {0, 17, 40}, 13, out[1]);
        polar.sumSeries(Arrays.copyOf(table, 6 * PolarKernels.TERM), x, x, out[2]);
        double[] other = Tensors.scaled(-2, table);
        polar.gather(floats, 3, table, other, 5, 11, out[3]);
        polar.scatter(floats, 1, table, other, 2, 9, x);
        float[] sums = new float[10 * ChordKernels.BLOCK];
        chords.addDelayed(Arrays.copyOf(floats, 10), floats, sums);
        return DoubleStream.concat(
                        Stream.of(out[0], out[1], out[2], out[3], table, other).flatMapToDouble(Arrays::stream),
                        IntStream.range(0, sums.length).mapToDouble(i -> sums[i]))
                .toArray();
    }
}
