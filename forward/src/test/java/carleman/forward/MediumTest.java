package carleman.forward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class MediumTest {
    private static final Medium WATER = Medium.uniform(1500);
    private static final Box BOX = Box.of(-1, 1, -1, 1);

    @Test
    void refusesWhatNoMatterHas() {
        assertThatThrownBy(() -> WATER.withDensity(Property.uniform(0)))
                .hasMessageContaining("density must be positive");
        assertThatThrownBy(() -> WATER.withDensity(Property.varying(ScalarField.of(p -> p[0] > 0 ? 1000 : 1.2), BOX)))
                .hasMessageContaining("gas");
        assertThatThrownBy(() -> WATER.withBOverA(Property.uniform(-1))).hasMessageContaining("B/A");
        assertThatThrownBy(() -> Absorption.of(Property.uniform(Double.NaN), 1.5))
                .hasMessageContaining("coefficient");
        assertThatThrownBy(() -> Absorption.of(Property.uniform(1), 2.1)).hasMessageContaining("power");
        assertThatThrownBy(() -> new Absorption(Property.uniform(1), 1, 0)).hasMessageContaining("reference frequency");
    }

    @Test
    void aSharpMapIsNotInterpolatedBeyondItsOwnValues() {
        Image map = Image.sampling(ScalarField.of(p -> Math.hypot(p[0], p[1]) < 0.5 ? 2 : 0), Grid.of(BOX, 21));
        Property coefficient = Property.varying(map, Box.of(-0.9, 0.8, -0.9, 0.9));
        assertThat(Arrays.stream(coefficient.sample(Grid.of(BOX, 64).coordinates()))
                        .summaryStatistics())
                .satisfies(
                        range -> assertThat(range.getMin()).isZero(),
                        range -> assertThat(range.getMax()).isEqualTo(2));
    }

    @Test
    void aBodyLeavesTheBackgroundToTheBath() {
        Medium medium = WATER.withBody(ScalarField.of(p -> p[0]), 1600);
        assertThat(medium.soundSpeed().sample(new double[][] {{-1, 0.25, 3}, {0}}))
                .containsExactly(1500, 1525, 1600);
        assertThat(medium.backgroundSpeed()).isEqualTo(1500);
        assertThat(medium.isLinear()).isTrue();
        assertThat(medium.withBOverA(Property.uniform(0)).isLinear()).isFalse();
    }
}
