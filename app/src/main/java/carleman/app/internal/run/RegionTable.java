package carleman.app.internal.run;

import carleman.app.internal.config.Documents;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.Region;
import carleman.app.internal.experiment.SweepTable;
import carleman.app.internal.experiment.UnmixSection;
import carleman.app.internal.job.Findings;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The rows of regions.csv: the statistics of each region at each time point. */
final class RegionTable {
    /** A component of one of these names would replace another column, so its own gets a prefix. */
    private static final String RESERVED =
            "case|region|sweep|frame|time|status|pixels|area|volume|(image|corrected|thb|so2)(_.*)?|.*_std";

    private final Experiment experiment;
    private final SweepTable sweeps;
    private final List<Region> regions;
    private final List<int[]> pixels;
    private final List<Map<String, Object>> rows = new ArrayList<>();

    RegionTable(Experiment experiment) {
        this.experiment = experiment;
        sweeps = experiment.analysis().sweeps();
        regions = experiment.analysis().regions();
        pixels = regions.stream().map(region -> region.on(experiment.pixels())).toList();
    }

    /** @param amounts the map of each component, or none if the sweep was not unmixed */
    void add(CorrectedSweep sweep, List<Image> amounts) {
        TimePoint point = sweep.point();
        Grid grid = experiment.pixels();
        double pixelSize =
                IntStream.range(0, grid.dimension()).mapToDouble(grid::spacing).reduce(1, (a, b) -> a * b);
        for (int r = 0; r < regions.size(); r++) {
            int[] inside = pixels.get(r);
            Map<String, Object> row =
                    Documents.of("region", regions.get(r).name(), sweeps.noun(), point.number(), "time", point.time());
            row.putAll(Documents.of(
                    "status",
                    point.status(),
                    "pixels",
                    inside.length,
                    grid.dimension() == 2 ? "area" : "volume",
                    inside.length * pixelSize));
            experiment.unmix().ifPresent(unmix -> putAbsorbers(row, inside, unmix, sweep, amounts));
            putImages(row, inside, "image", point.images());
            if (experiment.analysis().fluence().isPresent()) {
                putImages(row, inside, "corrected", sweep.fluence().isPresent() ? sweep.images() : List.of());
            }
            rows.add(row);
        }
    }

    private void putImages(Map<String, Object> row, int[] inside, String name, List<Image> images) {
        put(
                row,
                name,
                inside,
                pixel -> images.stream()
                        .mapToDouble(image -> image.values()[pixel])
                        .average()
                        .orElse(Double.NaN));
        for (int w = 0; w < sweeps.length() && sweeps.length() > 1; w++) {
            String column = name + "_" + Units.text(1e9 * sweeps.wavelengths()[w], 6) + "nm";
            // A sweep may repeat a wavelength.
            put(row, row.containsKey(column) ? column + "_" + w : column, inside, map(images, w));
        }
    }

    private void putAbsorbers(
            Map<String, Object> row, int[] inside, UnmixSection unmix, CorrectedSweep sweep, List<Image> amounts) {
        if (unmix.hasBlood()) {
            IntToDoubleFunction oxygenated = map(amounts, unmix.place("hbo2"));
            IntToDoubleFunction other = map(amounts, unmix.place("hb"));
            IntToDoubleFunction total = pixel -> oxygenated.applyAsDouble(pixel) + other.applyAsDouble(pixel);
            double so2 = saturation(unmix, sweep.images(), inside);
            row.put("so2", so2);
            row.put("so2_std", weightedSpread(inside, oxygenated, total));
            if (SpectralResults.hasRange(experiment)) {
                DoubleSummaryStatistics range = DoubleStream.concat(
                                DoubleStream.of(sweep.bounds().isEmpty() ? Double.NaN : so2),
                                sweep.bounds().stream().mapToDouble(bound -> saturation(unmix, bound, inside)))
                        .summaryStatistics();
                row.putAll(Documents.of("so2_low", range.getMin(), "so2_high", range.getMax()));
            }
            put(row, "thb", inside, total);
        }
        for (int k = 0; k < unmix.components().size(); k++) {
            String name = unmix.components().get(k);
            put(row, name.matches(RESERVED) ? "unmixed_" + name : name, inside, map(amounts, k));
        }
    }

    /** Returns the values of one of some images, or NaN if there are none. */
    private static IntToDoubleFunction map(List<Image> images, int index) {
        return pixel -> images.isEmpty() ? Double.NaN : images.get(index).values()[pixel];
    }

    /** Adds the mean and the standard deviation of a quantity over some pixels. */
    private static void put(Map<String, Object> row, String name, int[] inside, IntToDoubleFunction quantity) {
        double[] values = Arrays.stream(inside).mapToDouble(quantity).toArray();
        double mean = Arrays.stream(values).sum() / values.length;
        row.put(name, mean);
        row.put(
                name + "_std",
                Math.sqrt(
                        Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum() / values.length));
    }

    /** Unmixes the region's mean spectrum. Noisy pixels would each be clipped at 0 or 1, which biases their mean. */
    private static double saturation(UnmixSection unmix, List<Image> images, int[] inside) {
        if (images.isEmpty()) {
            return Double.NaN;
        }
        double[] amounts = unmix.unmixing()
                .amounts(images.stream()
                        .mapToDouble(image -> Arrays.stream(inside)
                                .mapToDouble(pixel -> image.values()[pixel])
                                .sum())
                        .toArray());
        return amounts[unmix.place("hbo2")] / (amounts[unmix.place("hbo2")] + amounts[unmix.place("hb")]);
    }

    /** Returns the standard deviation of the ratio of a part to a total, with each pixel weighted by its total. */
    private static double weightedSpread(int[] inside, IntToDoubleFunction part, IntToDoubleFunction total) {
        double weight = Arrays.stream(inside).mapToDouble(total).sum();
        double mean = Arrays.stream(inside).mapToDouble(part).sum() / weight;
        return Math.sqrt(Arrays.stream(inside)
                        .filter(pixel -> total.applyAsDouble(pixel) > 0)
                        .mapToDouble(pixel -> Math.pow(part.applyAsDouble(pixel) - mean * total.applyAsDouble(pixel), 2)
                                / total.applyAsDouble(pixel))
                        .sum()
                / weight);
    }

    List<Map<String, Object>> rows() {
        return rows;
    }

    /** Returns 1 in the pixels of a region, and 0 elsewhere. */
    Image mask(int region) {
        double[] mask = new double[(int) experiment.pixels().size()];
        Arrays.stream(pixels.get(region)).forEach(pixel -> mask[pixel] = 1);
        return Image.of(experiment.pixels(), mask);
    }

    /** A condition in millimetres is usually true everywhere. */
    List<Finding> findings() {
        return Findings.of(
                "settings",
                IntStream.range(0, regions.size())
                        .filter(r -> pixels.get(r).length == experiment.pixels().size())
                        .filter(r -> !regions.get(r).isConstant())
                        .mapToObj(r -> "The region " + regions.get(r).name()
                                + " covers the whole image. Check that its lengths are in metres, or write 1 for it.")
                        .toList());
    }
}
