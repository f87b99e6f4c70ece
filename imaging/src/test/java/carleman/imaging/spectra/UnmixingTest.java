package carleman.imaging.spectra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class UnmixingTest {
    private static final Grid GRID = Grid.of(Box.of(0, 1, 0, 1), 2);
    private static final Spectrum RISING = Spectrum.of(new double[] {900e-9, 700e-9}, new double[] {5e4, 1e4});
    private static final Spectrum FALLING = Spectrum.of(new double[] {700e-9, 800e-9, 900e-9}, new double[] {6, 3, 2});

    @Test
    void recoversAmountsAndKeepsThemFromBeingNegative() {
        double[] wavelengths = {700e-9, 750e-9, 900e-9};
        List<Image> images = Arrays.stream(wavelengths)
                .mapToObj(at ->
                        Image.of(GRID, new double[] {3e-4 * RISING.at(at) + FALLING.at(at), 0, -1, 2 * FALLING.at(at)}))
                .toList();
        assertThat(FALLING.at(750e-9)).isCloseTo(4.5, within(1e-12));
        List<Image> amounts = Unmixing.of(List.of(RISING, FALLING), wavelengths).apply(images);
        assertThat(amounts.get(0).values()).containsExactly(new double[] {3e-4, 0, 0, 0}, within(1e-15));
        assertThat(amounts.get(1).values()).containsExactly(new double[] {1, 0, 0, 2}, within(1e-12));
    }

    @Test
    void refusesWhatCannotBeUnmixed() {
        assertThatThrownBy(() -> Unmixing.of(List.of(RISING, FALLING), 800e-9, 800e-9))
                .hasMessageContaining("at least 2 different wavelengths");
        assertThatThrownBy(() -> Unmixing.of(List.of(RISING), 1064e-9))
                .hasMessageContainingAll("1064 nm", "from 700 nm to 900 nm");
        assertThatThrownBy(() -> Unmixing.of(List.of(RISING, RISING), 700e-9, 800e-9))
                .hasMessageContaining("cannot be told apart");
    }

    @Test
    void saturationIsBlankWhereTheSignalIsWeakOrMereNoise() {
        Image oxygenated = Image.of(GRID, new double[] {3, 0.1, 0, 0});
        Image other = Image.of(GRID, new double[] {1, 0.1, 0, 2});
        double[] so2 = Saturation.of(oxygenated, other, Saturation.threshold(List.of(oxygenated, other)));
        assertThat(Arrays.stream(so2).boxed()).containsExactly(0.75, Double.NaN, Double.NaN, 0.0);
        Random random = new Random(1);
        Image noise = Image.of(
                Grid.of(GRID.box(), 100),
                DoubleStream.generate(random::nextGaussian).limit(10_000).toArray());
        assertThat(Saturation.threshold(List.of(noise))).isGreaterThan(0.9);
    }
}
