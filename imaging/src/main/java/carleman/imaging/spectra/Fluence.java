package carleman.imaging.spectra;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The fluence Φ at each wavelength of a sweep, with its uncertainty. An image divided by its fluence is proportional to
 * the absorption. It comes from {@link DiffuseLight}, or from {@link #ofMaps}. Instances are immutable.
 */
public final class Fluence {
    /** The correction amplifies a pixel by at most this factor relative to the best lit one, on average. */
    private static final double LARGEST_GAIN = 100;

    private final List<Image> maps;
    private final List<double[]> errors;

    /**
     * @param maps positive, and on one grid
     * @param errors the errors of log Φ that its uncertainty allows, each as a fraction of log Φ at every wavelength
     */
    Fluence(List<Image> maps, List<double[]> errors) {
        this.maps = maps;
        this.errors = errors;
    }

    /**
     * Returns a fluence from elsewhere, resampled on the pixels of the same box. Where a map is 0, as it may be outside
     * the body, all wavelengths get the greatest value, so that the images keep their ratios there.
     */
    public static Fluence ofMaps(List<Image> maps, Grid pixels) {
        double peak = maps.stream()
                .mapToDouble(map -> Tensors.maxAbs(map.values()))
                .max()
                .orElseThrow();
        if (maps.stream().map(map -> StatUtils.min(map.values())).anyMatch(least -> least < 0)
                || maps.stream().anyMatch(map -> Tensors.maxAbs(map.values()) == 0)) {
            throw new IllegalArgumentException("a fluence cannot be negative, or zero throughout. Correct the map.");
        }
        List<double[]> resampled = maps.stream()
                .map(map -> LinearResampling.onto(pixels, map).values())
                .toList();
        return new Fluence(
                resampled.stream()
                        .map(own -> Image.of(
                                pixels,
                                IntStream.range(0, own.length)
                                        .mapToDouble(
                                                i -> resampled.stream().allMatch(map -> map[i] > 0) ? own[i] : peak)
                                        .toArray()))
                        .toList(),
                List.of());
    }

    /** Returns Φ at each wavelength, which is positive. */
    public List<Image> maps() {
        return maps;
    }

    /** Returns the fluence at each bound of its uncertainty, or nothing if that is not known. */
    public List<Fluence> bounds() {
        return errors.stream()
                .map(error -> new Fluence(
                        IntStream.range(0, maps.size())
                                .mapToObj(w -> Image.of(
                                        maps.get(w).grid(),
                                        Arrays.stream(maps.get(w).values())
                                                .map(value -> Math.pow(value, 1 + error[w]))
                                                .toArray()))
                                .toList(),
                        List.of()))
                .toList();
    }

    /**
     * Divides the image at each wavelength by its fluence. Where hardly any light arrives, the gain of all wavelengths
     * is lowered alike, which limits the noise and keeps ratios such as sO₂.
     */
    public List<Image> correct(List<Image> images) {
        if (images.size() != maps.size()
                || images.stream()
                        .anyMatch(image -> !image.grid().equals(maps.get(0).grid()))) {
            throw new IllegalArgumentException("expected " + maps.size() + " images on the grid of the fluence");
        }
        double[] mean = mean().values();
        double least = Arrays.stream(mean).max().orElseThrow() / LARGEST_GAIN;
        return IntStream.range(0, maps.size())
                .mapToObj(w -> {
                    double[] pressure = images.get(w).values();
                    double[] light = maps.get(w).values();
                    double[] values = new double[mean.length];
                    Arrays.setAll(values, i -> pressure[i] * (Math.min(1, mean[i] / least) / light[i]));
                    return Image.of(maps.get(w).grid(), values);
                })
                .toList();
    }

    /** Returns the mean over the wavelengths. */
    public Image mean() {
        return ImageStatistics.mean(maps);
    }
}
