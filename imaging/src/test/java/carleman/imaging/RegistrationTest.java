package carleman.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Moves a formula of a body, so that no interpolation is shared with the code under test. */
class RegistrationTest {
    private static final Grid PLANE = Grid.of(Box.of(-12, 12, -10, 11), 97, 76);
    private static final double[][] VESSELS = {{5, 1, 1}, {-2, -3, 2}, {-4, 3, -3}, {1, 4, 0}};

    /**
     * @param back takes a point of the image to the point of the body that it shows
     * @param colour changes the brightness of each vessel, as another wavelength does
     */
    private static Image body(Grid grid, UnaryOperator<double[]> back, double colour, double noise, Random random) {
        double width = 1.5 * grid.spacing(0);
        return Image.of(
                grid,
                Tensors.sample(
                        grid.coordinates(),
                        point -> {
                            double[] at = Arrays.copyOf(back.apply(point.clone()), 3);
                            double radius = Tensors.norm(new double[] {at[0], 1.2 * at[1], 1.1 * at[2]});
                            double value = Math.exp((radius - 8) / 4) * (1 - Math.tanh((radius - 8) / width)) / 8;
                            for (int k = 0; k < VESSELS.length; k++) {
                                double[] centre = Arrays.copyOf(Arrays.copyOf(VESSELS[k], grid.dimension()), 3);
                                value += (1 + colour * (k % 2 - 0.5))
                                        * Math.exp(-Tensors.sumOfSquares(Tensors.sum(at, -1, centre))
                                                / (3 * width * width));
                            }
                            return value + noise * random.nextGaussian();
                        },
                        false));
    }

    /** Undoes a rotation about a centre and a shift, with the first angle undone first. */
    private static UnaryOperator<double[]> inverse(double[] shift, double[] angles, double[] center) {
        List<int[]> planes = RigidMotion.planes(shift.length);
        return point -> {
            double[] at = Tensors.sum(Tensors.sum(point, -1, shift), -1, center);
            for (int k = 0; k < angles.length; k++) {
                double a = at[planes.get(k)[0]];
                double b = at[planes.get(k)[1]];
                at[planes.get(k)[0]] = Math.cos(angles[k]) * a + Math.sin(angles[k]) * b;
                at[planes.get(k)[1]] = Math.cos(angles[k]) * b - Math.sin(angles[k]) * a;
            }
            return Tensors.sum(at, 1, center);
        };
    }

    @ParameterizedTest
    @CsvSource({"2, 1, 0", "2, 2, 0.02", "2, 3, 0.05", "2, 4, 0.1", "2, 5, 0.1", "3, 6, 0.02"})
    void aMotionIsFoundWithinAQuarterOfAPixelAtAnotherWavelength(int dimension, int seed, double noise) {
        Grid grid = dimension == 2 ? PLANE : Grid.of(Box.of(-12, 12, -11, 11, -11, 11), 41, 38, 36);
        Random random = new Random(seed);
        Image first = body(grid, point -> point, 0, noise, random);
        Registration registration = Registration.to(first);
        double[] shift = random.doubles(dimension, -2, 2).toArray();
        double[] angles = random.doubles(2 * dimension - 3, -0.08, 0.08).toArray();
        UnaryOperator<double[]> back =
                inverse(shift, angles, registration.find(first).center());

        RigidMotion found = registration.find(body(grid, back, 0.8, noise, random));
        assertThat(found.shift()).containsExactly(shift, within(grid.smallestSpacing() / 4));
        assertThat(found.angles()).containsExactly(angles, within(0.003 + noise / 4));
        assertThat(found.undo(body(grid, back, 0, 0, random)).relativeError(body(grid, point -> point, 0, 0, random)))
                .isLessThan(0.01 + noise);
    }

    @Test
    void aRoundObjectIsShiftedAndNoiseIsLeftAlone() {
        Random random = new Random(1);
        List<Image> blobs = List.of(5.0, 5.6).stream()
                .map(x -> Image.of(
                        PLANE,
                        Tensors.sample(
                                PLANE.coordinates(),
                                at -> 1e-20 * Math.exp(-Math.pow(Math.hypot(at[0] - x, at[1]), 2)),
                                false)))
                .toList();
        Registration registration = Registration.to(blobs.get(0));
        RigidMotion found = registration.find(blobs.get(1));
        assertThat(found.shift()).containsExactly(new double[] {0.6, 0}, within(0.005));
        assertThat(found.angles()[0]).isCloseTo(0, within(0.005));
        for (double noise : new double[] {0, 1}) {
            Image unrelated =
                    Image.of(PLANE, Tensors.sample(PLANE.coordinates(), at -> noise * random.nextGaussian(), false));
            assertThat(registration.find(unrelated).shift()).containsOnly(0);
        }
    }

    /** A breath stretches the upper half of the body by up to three pixels. The vessels change half-way. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.03})
    void breathsStandOutButAChangeOfTheVesselsDoesNot(double noise) {
        Random random = new Random(7);
        List<Integer> breaths = List.of(0, 6, 7, 15);
        List<Image> frames = IntStream.range(0, 18)
                .mapToObj(frame -> body(
                        PLANE,
                        at -> new double[] {at[0], at[1] > 0 && breaths.contains(frame) ? at[1] / 1.12 : at[1]},
                        frame < 10 ? 0 : 0.8,
                        noise,
                        random))
                .toList();
        Registration registration = Registration.to(frames.get(0));
        double[] dissimilarities = registration.dissimilarities(
                frames.size(), i -> registration.find(frames.get(i)).undo(frames.get(i)));
        assertThat(Registration.outliers(dissimilarities))
                .as(Arrays.toString(dissimilarities))
                .containsExactly(0, 6, 7, 15);
    }
}
