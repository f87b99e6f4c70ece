package carleman.reduction.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.forward.TimeAxis;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Tensors;
import carleman.reduction.KlibanovBasis;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeProjectionTest {

    @ParameterizedTest
    @CsvSource({"40, 2, 129", "63, 1.5, 300", "100, 3, 401"})
    void theSeriesOfSamplesReturnsTheirFirstValue(int size, double duration, int samples) {
        TimeModes modes = new TimeModes(KlibanovBasis.of(size, duration));
        double step = 1.3 * duration / (samples - 1);
        double[] signal = IntStream.range(0, samples)
                .mapToDouble(i -> Math.cos(20 * i * step + 0.4))
                .toArray();
        Matrix projector = modes.projector(samples, step);
        double[] coefficients = projector.along(Arrays.copyOf(signal, projector.columns()), 1);
        assertThat(modes.at(0, 0).transposed().along(coefficients, 1)[0]).isCloseTo(Math.cos(0.4), within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.02, 0.2})
    void theSpectrumFindsTheNoiseAndTheBand(double level) {
        Random random = new Random(2);
        TimeAxis time = new TimeAxis(2, 401);
        double[] traces = new double[100 * 401];
        Arrays.setAll(
                traces,
                i -> Math.exp(-Math.pow((i % 401 * time.step() - 0.4 - Math.floorDiv(i, 401) * 0.008) / 0.05, 2)));
        double deviation = level * Math.sqrt(Tensors.sumOfSquares(traces) / traces.length / 0.8);
        Arrays.setAll(traces, i -> traces[i] + deviation * random.nextGaussian());
        PowerSpectrum spectrum = PowerSpectrum.of(List.of(traces), time, 2);
        assertThat(spectrum.noiseLevel()).isCloseTo(level, within(0.1 * level + 1e-6));
        // The pulse's power falls as exp(−ω²/800).
        assertThat(spectrum.bandwidth(1e-4)).isCloseTo(level == 0 ? 115 : level < 0.1 ? 94 : 71, within(10.0));
    }
}
