package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Quantity;
import carleman.imaging.spectra.Spectrum;
import carleman.imaging.spectra.Unmixing;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * The {@code unmix} section.
 *
 * @param threshold the fraction of the peak total haemoglobin below which sO₂ is left blank, if it is stated
 */
public record UnmixSection(List<String> components, double[] wavelengths, Unmixing unmixing, OptionalDouble threshold) {
    static final String UNEQUAL_SWEEPS =
            "data.frames chooses other wavelengths of some sweeps than of others. Choose the same of each.";

    static UnmixSection read(ConfigValue section, Illumination light, List<Integer> frames) {
        Map<String, Spectrum> spectra = SpectraSection.read(section);
        if (light.wavelengths().length == 0) {
            throw section.error(
                    "the wavelengths are not known. Give data.wavelengths, one for each frame along the axis that data.axes names wavelength,"
                            + " or for a simulation simulate.wavelengths.");
        }
        if (light.sweeps(frames).isEmpty()) {
            throw section.error(UNEQUAL_SWEEPS);
        }
        double[] wavelengths = SweepTable.of(light, frames, true).wavelengths();
        ConfigValue threshold = section.get("threshold");
        double share = threshold.number(Quantity.NUMBER, 0);
        if (share < 0 || share >= 1) {
            throw threshold.error("this is a share of the peak, from 0 to below 1, such as 0.1 or 10 %.");
        }
        return new UnmixSection(
                List.copyOf(spectra.keySet()),
                wavelengths,
                section.blame(() -> Unmixing.of(List.copyOf(spectra.values()), wavelengths)),
                threshold.isPresent() ? OptionalDouble.of(share) : OptionalDouble.empty());
    }

    /** Returns the index of a component, or −1. */
    public int place(String name) {
        return components.stream()
                .map(component -> component.toLowerCase(Locale.ROOT))
                .toList()
                .indexOf(name);
    }

    /** Returns whether the components include both kinds of haemoglobin. */
    public boolean hasBlood() {
        return place("hbo2") >= 0 && place("hb") >= 0;
    }
}
