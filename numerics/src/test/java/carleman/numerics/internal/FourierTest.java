package carleman.numerics.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jtransforms.utils.CommonUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FourierTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 6, 64, 250, 4096, 8192, 20_000, 65_536})
    void transformsACosineThereAndBack(int least) {
        int n = Fourier.fastLength(least);
        int wave = n / 5;
        double[] values = new double[4 * n];
        Arrays.setAll(values, i -> Math.cos(2 * Math.PI * wave * (i % n) / n));
        double[] spectrum = values.clone();
        Fourier fourier = new Fourier(4, n);
        fourier.forward(spectrum);
        assertThat(spectrum[2 * wave]).isCloseTo(wave == 0 ? 4.0 * n : 2.0 * n, withinPercentage(1e-8));
        fourier.inverse(spectrum);
        Tensors.add(-1, values, spectrum);
        assertThat(Tensors.maxAbs(spectrum)).isLessThan(1e-10);
    }

    @ParameterizedTest
    @CsvSource({"2, 1", "4, 3", "12, 8", "30, 9", "50, 17", "98, 4", "144, 5", "256, 12"})
    void rowsHaveTheSpectraOfTheDefinition(int length, int rows) {
        double[] values = new SplittableRandom(length)
                .doubles((long) rows * length, -1, 1)
                .toArray();
        double[] expected = Matrix.of(
                        length,
                        length,
                        (i, t) -> Math.cos(2 * Math.PI * Math.floorDiv(i, 2) * t / length + i % 2 * Math.PI / 2))
                .along(values, 1);
        Fourier fourier = new Fourier(length);
        double[] spectra = values.clone();
        double[] nyquist = new double[rows];
        fourier.forward(spectra, nyquist);
        assertThat(spectra).containsExactly(expected, within(1e-10));
        fourier.inverse(spectra, nyquist);
        assertThat(spectra).containsExactly(values, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7, 24, 120, 750})
    void theVectorKernelsGiveTheBitsOfThePlainOnes(int length) {
        double[] roots = FourierKernels.roots(length);
        double[] values = new SplittableRandom(length)
                .doubles((long) length * FourierKernels.POINT, -1, 1)
                .toArray();
        List<double[]> results = new ArrayList<>();
        for (FourierKernels kernels : List.of(new FourierKernels(), FourierKernels.FASTEST.vector())) {
            double[] batch = kernels.transform(roots, values.clone(), values.clone(), true);
            kernels.combineHalves(length, roots, 0.3, batch);
            results.add(kernels.transform(roots, batch, values.clone(), false));
        }
        assertThat(FourierKernels.FASTEST.vector()).isNotExactlyInstanceOf(FourierKernels.class);
        assertThat(results.get(1)).isEqualTo(results.get(0));
    }

    @Test
    void aFilterOfRowsDelaysEachAndLeavesAnEmptyOneExactlyZero() {
        Fourier fourier = new Fourier(48);
        double[] delay = new double[48];
        Arrays.setAll(delay, i -> Math.cos(2 * Math.PI * 3 * Math.floorDiv(i, 2) / 48 + i % 2 * Math.PI / 2));
        double[][] rows = new double[11][48];
        fourier.filterRows(
                rows.length,
                (row, values, at) ->
                        IntStream.range(0, 48).forEach(t -> values[at + t] = row * Math.sin(Math.PI * t / 8)),
                delay,
                (row, values, at) -> System.arraycopy(values, at, rows[row], 0, 48));
        assertThat(Tensors.maxAbs(rows[0])).isZero();
        for (int row = 1; row < rows.length; row++) {
            assertThat(rows[row][7]).isCloseTo(row, within(1e-12));
        }
    }

    @Test
    void leavesTheLibrarysSettingsAloneAndStartsNoneOfItsThreads() {
        for (int least : new int[] {8192, 16_384, 100_000}) {
            for (int length : new int[] {Fourier.fastLength(least), Fourier.fastestLength(least)}) {
                new Fourier(length).inverse(new double[length]);
            }
        }
        long setting = CommonUtils.getThreadsBeginN_1D_FFT_2Threads();
        CommonUtils.resetThreadsBeginN_FFT();
        assertThat(setting).isEqualTo(CommonUtils.getThreadsBeginN_1D_FFT_2Threads());
        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().matches("Thread-\\d+|pool-.*"));
    }

    @Test
    void aRadialFilterActsOnTheNyquistFrequencyOfEveryAxis() {
        PeriodicGrid space = new PeriodicGrid(new double[3], new double[] {1, 1, 1}, new int[] {4, 6, 8});
        for (int[] waves : new int[][] {{1, 1, 1}, {2, 1, 3}, {1, 3, 0}, {1, 2, 4}, {0, 3, 4}, {2, 3, 4}}) {
            double[] k = IntStream.range(0, 3)
                    .mapToDouble(a -> 2 * Math.PI * waves[a] / space.points(a))
                    .toArray();
            double[] values =
                    Tensors.sample(space.coordinates(), p -> Math.cos(k[0] * p[0] + k[1] * p[1] + k[2] * p[2]), false);
            double[] expected = Tensors.scaled(Tensors.norm(k), values);
            new RadialFilter(space, wavenumber -> wavenumber).apply(values);
            assertThat(values).containsExactly(expected, within(1e-12));
        }
    }
}
