package carleman.forward.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.Tensors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KSpaceStepperTest {
    private static final PeriodicGrid SPACE =
            new PeriodicGrid(new double[2], new double[] {2 * Math.PI / 24, 2 * Math.PI / 30}, new int[] {24, 30});
    private static final double[] WAVE = Tensors.sample(SPACE.coordinates(), p -> Math.cos(3 * p[0] - 4 * p[1]), false);

    private static double[] after(int steps, double duration, double[] speeds, boolean asSpectrum) {
        KSpaceStepper stepper = new KSpaceStepper(SPACE, 1.5, speeds, duration / steps);
        double[][] waves = {WAVE.clone(), new double[WAVE.length]};
        double[] forcing = new double[WAVE.length];
        if (asSpectrum) {
            SPACE.fourier().forward(waves[0]);
        }
        for (int step = 0; step < steps; step++) {
            if (asSpectrum) {
                stepper.refraction(waves[step % 2], forcing);
                SPACE.fourier().forward(forcing);
                stepper.stepSpectrum(waves[step % 2], waves[1 - step % 2], step == 0, forcing);
            } else {
                stepper.stepValues(waves[step % 2], waves[1 - step % 2], step == 0, false);
            }
        }
        if (asSpectrum) {
            SPACE.fourier().inverse(waves[steps % 2]);
        }
        return waves[steps % 2];
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void isExactForAStandingWaveAtAnyStep(boolean asSpectrum) {
        assertThat(after(3, 2, new double[0], asSpectrum))
                .containsExactly(Tensors.scaled(Math.cos(1.5 * 5 * 2), WAVE), within(1e-12));
    }

    @Test
    void theTwoFormsAgreeToSecondOrderUnderAVariableSpeed() {
        double[] speeds = Tensors.sample(SPACE.coordinates(), p -> 1.5 + 0.1 * Math.sin(p[0]) * Math.cos(p[1]), false);
        double[] gaps = IntStream.of(40, 80)
                .mapToDouble(steps -> {
                    double[] gap = after(steps, 1, speeds, true);
                    Tensors.add(-1, after(steps, 1, speeds, false), gap);
                    return Tensors.maxAbs(gap);
                })
                .toArray();
        assertThat(gaps[0]).isLessThan(1e-3);
        assertThat(gaps[0] / gaps[1]).isCloseTo(4, within(0.3));
    }
}
