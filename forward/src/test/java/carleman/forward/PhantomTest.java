package carleman.forward;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.numerics.internal.Tensors;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PhantomTest {
    @ParameterizedTest
    @EnumSource(Phantom.class)
    void hasUnitHeightAndVanishesOnTheBoundary(Phantom phantom) {
        for (Box box : List.of(Box.of(3, 7, -1, 1), Box.of(0, 2, 0, 2, 0, 2))) {
            Grid grid = Grid.of(box, 61);
            assertThat(Tensors.maxAbs(Image.sampling(phantom.in(box), grid).values()))
                    .isBetween(0.6, 1.5);
            for (int side = 0; side < 2 * box.dimension(); side++) {
                assertThat(Tensors.maxAbs(phantom.in(box).sample(grid.side(side))))
                        .isLessThan(1e-6);
            }
        }
    }

    @Test
    void anImageInterpolatesBetweenItsPoints() {
        Box box = Box.of(-2, 1, -1, 1);
        ScalarField smooth = Phantom.GAUSSIANS.in(box);
        Grid other = Grid.of(box, 77, 50);
        assertThat(Image.sampling(Image.sampling(smooth, Grid.of(box, 91, 61)), other)
                        .relativeError(Image.sampling(smooth, other)))
                .isLessThan(1e-4);
    }
}
