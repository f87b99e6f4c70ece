package carleman.imaging.spectra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Sensors;
import carleman.numerics.internal.GaussianBlur;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Recovers the sO₂ of a deep vessel from blurred, noisy images. The spectra are invented, but shaped like blood's. */
class DiffuseLightTest {
    private static final double[] WAVELENGTHS = {700e-9, 760e-9, 800e-9, 850e-9};
    private static final double[] OXYGENATED = {3, 6, 8, 10.5};
    private static final double[] DEOXYGENATED = {18, 15, 8, 7};
    private static final DiffuseLight.Tissue TISSUE = new DiffuseLight.Tissue(26, 1000, 1.3);
    private static final Grid PLANE = Grid.of(Box.of(-0.012, 0.012, -0.011, 0.011), 73, 67);

    /** A body of radius 9.5 mm with a vessel along z, and perhaps an organ. */
    private record Phantom(Grid grid, OptionalInt side, double x, double y, double so2, boolean hasOrgan) {
        Image sampled(ToDoubleFunction<double[]> field) {
            return Image.of(grid, Tensors.sample(grid.coordinates(), field, false));
        }

        double fromVessel(double[] at) {
            return Math.hypot(at[0] - x, at[1] - y);
        }

        List<Image> images(UnaryOperator<double[]> filter) {
            Image body = sampled(at -> Math.max(0, Math.min(1, 0.5 + (0.0095 - Tensors.norm(at)) / grid.spacing(0))));
            List<Image> absorption = IntStream.range(0, WAVELENGTHS.length)
                    .mapToObj(w -> sampled(at -> {
                        boolean inOrgan = hasOrgan && Math.hypot(at[0] + 0.004, at[1] - 0.003) < 0.0035;
                        double own = fromVessel(at) < 0.001 ? so2 : inOrgan ? 0.5 : 0.7;
                        return (fromVessel(at) < 0.001 ? 12 : inOrgan ? 2.5 : 1)
                                * (own * OXYGENATED[w] + (1 - own) * DEOXYGENATED[w]);
                    }))
                    .map(image -> Image.of(grid, Tensors.multiply(image.values(), body.values())))
                    .toList();
            List<Image> light = DiffuseLight.in(body, TISSUE, side)
                    .fluence(absorption, WAVELENGTHS)
                    .maps();
            Random noise = new Random(1);
            return IntStream.range(0, WAVELENGTHS.length)
                    .mapToObj(w -> new GaussianBlur(grid.shape(), 0.6)
                            .apply(Tensors.multiply(
                                    absorption.get(w).values(), light.get(w).values())))
                    .map(filter)
                    .map(values -> Image.of(
                            grid,
                            Arrays.stream(values)
                                    .map(value -> value + 0.02 * noise.nextGaussian())
                                    .toArray()))
                    .toList();
        }

        DiffuseLight.Estimate estimate(List<Image> images, DiffuseLight.Tissue stated, boolean fits) {
            Sensors sensors = grid.dimension() == 2
                    ? Sensors.ring(0.02, 128)
                    : Sensors.bowl(new double[3], 0.02, 2 * Math.PI, 256);
            return DiffuseLight.in(BodyOutline.of(images).seenBy(sensors, side).orElseThrow(), stated, side)
                    .estimate(images, WAVELENGTHS, fits);
        }

        double saturation(List<Image> images) {
            double[] core = sampled(at ->
                            fromVessel(at) < 6e-4 && Math.abs(at[at.length - 1] - (at.length == 2 ? y : 0)) < 0.002
                                    ? 1
                                    : 0)
                    .values();
            double[] amounts = Unmixing.of(
                            List.of(Spectrum.of(WAVELENGTHS, OXYGENATED), Spectrum.of(WAVELENGTHS, DEOXYGENATED)),
                            WAVELENGTHS)
                    .amounts(images.stream()
                            .mapToDouble(image -> Arrays.stream(Tensors.multiply(core.clone(), image.values()))
                                    .sum())
                            .toArray());
            return amounts[0] / (amounts[0] + amounts[1]);
        }

        void assertRecovered(List<Image> images, Fluence fluence, double tolerance) {
            assertThat(saturation(fluence.correct(images))).isCloseTo(so2, within(tolerance));
            DoubleSummaryStatistics range = fluence.bounds().stream()
                    .mapToDouble(bound -> saturation(bound.correct(images)))
                    .summaryStatistics();
            assertThat(so2).isBetween(range.getMin(), range.getMax());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void anyDeepVesselIsRecoveredFromRoughCoefficients(int seed) {
        Random random = new Random(1000L * seed);
        random.nextDouble();
        Phantom phantom = new Phantom(
                PLANE,
                OptionalInt.empty(),
                0.003 * random.nextDouble(),
                -0.003 * random.nextDouble(),
                0.3 + 0.65 * random.nextDouble(),
                seed % 2 == 0);
        double factor = 0.6 + 0.8 * random.nextDouble();
        List<Image> images = phantom.images(values -> values);
        DiffuseLight.Estimate estimate =
                phantom.estimate(images, new DiffuseLight.Tissue(26, 1000 * factor, 0.8 + random.nextDouble()), true);
        phantom.assertRecovered(images, estimate.fluence(), 0.04);
        assertThat(estimate.attenuation() * Math.sqrt(factor)).isCloseTo(1, within(0.07));
    }

    @Test
    void withoutTheFitTooStrongACorrectionShowsInTheTrend() {
        Phantom phantom = new Phantom(PLANE, OptionalInt.empty(), 0, -0.001, 0.95, false);
        List<Image> images = phantom.images(values -> values);
        assertThat(phantom.saturation(images)).isLessThan(0.88);
        DiffuseLight.Estimate right = phantom.estimate(images, TISSUE, false);
        phantom.assertRecovered(images, right.fluence(), 0.02);
        assertThat(right.trend().orElseThrow()).isCloseTo(0, within(0.05));
        DiffuseLight.Estimate strong = phantom.estimate(images, new DiffuseLight.Tissue(26, 1300, 1.3), false);
        assertThat(strong.attenuation()).isOne();
        assertThat(strong.trend().orElseThrow()).isLessThan(-0.15);
    }

    @ParameterizedTest
    @CsvSource({"2, 3, 0.002", "2, 2, -0.002", "3, -1, 0.001"})
    void theLightMayComeFromOneSideAndTheBodyMayBeAVolume(int dimension, int side, double y) {
        Phantom phantom = new Phantom(
                dimension == 2 ? PLANE : Grid.of(Box.of(-0.011, 0.011, -0.011, 0.011, -0.011, 0.011), 37),
                side < 0 ? OptionalInt.empty() : OptionalInt.of(side),
                0,
                y,
                0.9,
                false);
        List<Image> images = phantom.images(values -> values);
        assertThat(phantom.saturation(images)).isLessThan(0.84);
        phantom.assertRecovered(images, phantom.estimate(images, TISSUE, true).fluence(), 0.04);
    }

    @Test
    void imagesWithoutABackgroundGetTheStatedAttenuationAndAWideRange() {
        Phantom phantom = new Phantom(PLANE, OptionalInt.empty(), 0, -0.001, 0.6, false);
        List<Image> images =
                phantom.images(values -> Tensors.sum(values, -1, new GaussianBlur(PLANE.shape(), 3).apply(values)));
        DiffuseLight.Estimate estimate = phantom.estimate(images, TISSUE, true);
        assertThat(estimate.trend()).isEmpty();
        assertThat(estimate.attenuation()).isOne();
        phantom.assertRecovered(images, estimate.fluence(), 0.06);
    }

    @Test
    void scatteredVesselsAreNoBodyButHaveADepth() {
        Image vessels = Image.of(
                PLANE,
                Tensors.sample(
                        PLANE.coordinates(),
                        at -> Math.hypot(Math.IEEEremainder(at[0], 0.008), Math.IEEEremainder(at[1], 0.008)) < 7e-4
                                ? 1
                                : 0,
                        false));
        BodyOutline outline = BodyOutline.of(List.of(vessels));
        assertThat(outline.seenBy(Sensors.ring(0.02, 128), OptionalInt.empty())).isEmpty();
        Image depth = outline.depth(Sensors.line(new double[] {-0.01, 0.012}, new double[] {0.01, 0.012}, 64));
        assertThat(depth.at(36, 57)).isLessThan(0.001);
        assertThat(depth.at(36, 9)).isBetween(0.014, 0.017);
    }

    @Test
    void aGivenMapIsResampledAndLeavesTheImagesAloneWhereItIsZero() {
        Grid coarse = Grid.of(Box.of(0, 1, 0, 1), 2);
        Grid pixels = Grid.of(coarse.box(), 3, 2);
        Fluence fluence = Fluence.ofMaps(
                List.of(Image.of(coarse, new double[] {0, 2, 0, 4}), Image.of(coarse, new double[] {1, 1, 1, 1})),
                pixels);
        assertThat(fluence.maps().get(0).values()).containsExactly(4, 2, 4, 3, 4, 4);
        assertThat(fluence.maps().get(1).values()).containsExactly(4, 1, 4, 1, 4, 1);
        assertThat(fluence.bounds()).isEmpty();
        assertThatThrownBy(() -> Fluence.ofMaps(List.of(Image.of(coarse, new double[] {1, -1, 1, 1})), pixels))
                .hasMessageContaining("negative");
    }
}
