package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.io.internal.NdArray;
import carleman.io.internal.scan.FrameOrder;
import carleman.io.internal.scan.Instrument;
import carleman.io.internal.scan.StoredScan;
import carleman.numerics.internal.Units;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The wavelength, the pulse energy and the time of each frame.
 *
 * @param wavelengths in metres, along the wavelength axis of the frames, or empty if they are not known
 * @param energies the energy by which each frame's image is divided, or empty
 * @param timestamps the time of each frame in seconds, or empty
 */
public record Illumination(FrameOrder order, double[] wavelengths, double[] energies, double[] timestamps) {
    static Illumination ofSimulation(Configuration config) {
        double[] wavelengths = config.get("simulate.wavelengths")
                .optional()
                .map(Illumination::wavelengths)
                .orElse(new double[0]);
        return new Illumination(
                FrameOrder.ofWavelengths(Math.max(1, wavelengths.length)), wavelengths, new double[0], new double[0]);
    }

    static Illumination ofData(Configuration config, StoredScan scan) {
        ConfigValue stated = config.get("data.wavelengths");
        Instrument.Light light = scan.instrument().light();
        double[] wavelengths = stated.isPresent() ? wavelengths(stated) : light.wavelengths();
        Optional<FrameOrder> matched = scan.order().withWavelengths(wavelengths.length);
        if (matched.isEmpty() && stated.isPresent()) {
            throw stated.error("there are " + wavelengths.length + " wavelengths, but "
                    + (scan.order().spectral() < 0
                            ? "the axes that count frames have the extents "
                                    + scan.order().extents() + ". Name one of that extent wavelength in data.axes."
                            : "their axis of the data has " + scan.order().wavelengths() + ". Give one for each."));
        }
        FrameOrder order = matched.orElse(scan.order());
        return new Illumination(
                order,
                matched.isPresent() ? wavelengths : new double[0],
                energies(config, order, light),
                timestamps(config.get("data.timestamps"), order, light));
    }

    private static double[] timestamps(ConfigValue stated, FrameOrder order, Instrument.Light light) {
        if (!stated.isPresent()) {
            return light.timestamps().flatMap(order::timestamps).orElse(new double[0]);
        }
        NdArray times = stated.values(Quantity.TIME);
        return order.timestamps(times)
                .orElseThrow(() -> stated.error("there are " + times.values().length + " times, for " + order.frames()
                        + " frames at " + order.wavelengths()
                        + " wavelengths. Give one for each sweep of wavelengths or for each frame."));
    }

    private static double[] wavelengths(ConfigValue setting) {
        double[] wavelengths = Arrays.stream(setting.values(Quantity.LENGTH).values())
                .map(Instrument.Light::metres)
                .toArray();
        if (wavelengths.length == 0 || Arrays.stream(wavelengths).anyMatch(wavelength -> wavelength <= 0)) {
            throw setting.error("give positive wavelengths, such as [715 nm, 760 nm, 850 nm].");
        }
        return wavelengths;
    }

    private static double[] energies(Configuration config, FrameOrder order, Instrument.Light light) {
        ConfigValue stated = config.get("data.energies");
        Optional<NdArray> energies = stated.isPresent()
                ? Optional.of(stated.values(Quantity.ENERGY))
                : light.energies()
                        .filter(any -> light.always() || config.get("unmix").isPresent());
        if (stated.isList()
                && stated.items().stream()
                                .map(item -> Quantity.hasUnit(item.text()))
                                .distinct()
                                .count()
                        > 1) {
            throw stated.error("only some of the values have a unit. Give each its own.");
        }
        return energies.map(array -> order.perFrame(array)
                        .orElseThrow(() -> stated.error((stated.isPresent() ? "there are " : "the file has ")
                                + array.values().length + " energies, for " + order.frames()
                                + " frames at " + order.wavelengths()
                                + " wavelengths. Give one for each wavelength or for each frame, or [1] for none.")))
                .orElse(new double[0]);
    }

    /** Throws if a frame that is to be reconstructed has no positive pulse energy. */
    void requireEnergies(Configuration config, List<Integer> frames) {
        for (int frame : frames) {
            if (!(energy(frame) > 0 && Double.isFinite(energy(frame)))) {
                throw config.error(
                        "data.energies",
                        "the pulse of frame " + frame + " has the energy " + energy(frame)
                                + ". Give positive energies, or leave that frame out with data.frames.");
            }
        }
    }

    public OptionalDouble wavelength(int frame) {
        return wavelengths.length == 0
                ? OptionalDouble.empty()
                : OptionalDouble.of(wavelengths[order.wavelength(frame)]);
    }

    /** Returns a frame's number, followed by its wavelength if the scan has several. */
    public String describe(int frame) {
        return frame
                + (wavelengths.length > 1
                        ? " (" + Units.text(1e9 * wavelength(frame).orElseThrow(), 6) + " nm)"
                        : "");
    }

    /** Returns the seconds from the scan's first frame to another, or NaN if the times are not known. */
    public double time(int frame) {
        return timestamps.length == 0 ? Double.NaN : timestamps[frame] - timestamps[0];
    }

    public double energy(int frame) {
        return energies.length == 0 ? 1 : energies[frame];
    }

    /**
     * Arranges the positions of some frames as [sweep][wavelength]. The result is empty unless all sweeps have the same
     * wavelengths.
     */
    public Optional<int[][]> sweeps(List<Integer> frames) {
        Map<Integer, SortedMap<Integer, Integer>> sweeps = new LinkedHashMap<>();
        for (int position = 0; position < frames.size(); position++) {
            int frame = frames.get(position);
            sweeps.computeIfAbsent(order.sweep(frame), any -> new TreeMap<>()).put(order.wavelength(frame), position);
        }
        return sweeps.values().stream().map(Map::keySet).distinct().count() > 1
                ? Optional.empty()
                : Optional.of(sweeps.values().stream()
                        .map(sweep -> sweep.values().stream()
                                .mapToInt(Integer::intValue)
                                .toArray())
                        .toArray(int[][]::new));
    }

    /** Returns the energy by which a frame's image is divided, if the images are divided at all. */
    OptionalDouble divisor(int frame) {
        return energies.length == 0 ? OptionalDouble.empty() : OptionalDouble.of(energies[frame]);
    }
}
