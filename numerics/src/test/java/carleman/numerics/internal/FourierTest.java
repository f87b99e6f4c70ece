package carleman.numerics.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jtransforms.utils.CommonUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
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

    @Test
    void leavesTheLibrarysSettingsAloneAndStartsNoneOfItsThreads() {
        for (int least : new int[] {8192, 16_384, 100_000}) {
            Fourier fourier = new Fourier(Fourier.fastLength(least), 2);
            fourier.inverse(new double[fourier.size()]);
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
