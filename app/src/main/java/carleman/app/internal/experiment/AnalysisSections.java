package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.forward.Grid;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a run does with its images after it has reconstructed them, apart from unmixing.
 *
 * @param registers whether each frame is registered to the first
 * @param averaged the number of successive sweeps that make one time point
 */
public record AnalysisSections(
        SweepTable sweeps, boolean registers, int averaged, Optional<FluenceSection> fluence, List<Region> regions) {
    static AnalysisSections read(RunInputs inputs) {
        Configuration config = inputs.config();
        Illumination light = inputs.illumination();
        SweepTable sweeps = SweepTable.of(light, inputs.frames(), inputs.unmix().isPresent());
        if (light.wavelengths().length > 1 && sweeps.wavelengths().length == 0) {
            Stream.of("average", "fluence")
                    .filter(key -> config.get(key).isPresent())
                    .findFirst()
                    .ifPresent(key -> {
                        throw config.error(key, UnmixSection.UNEQUAL_SWEEPS);
                    });
        }
        ConfigValue average = config.get("average");
        int all = sweeps.positions().length;
        return new AnalysisSections(
                sweeps,
                config.get("motion").word("none", "rigid").equals("rigid"),
                MediumSection.isWord(average, "all") ? all : Math.min(all, average.integer(1, 1)),
                FluenceSection.read(config, inputs.domain(), light, sweeps),
                Region.read(config.get("regions"), inputs.domain()));
    }

    /** Refuses a region or an outline that does not suit the pixels, before any frame is reconstructed. */
    void check(Grid pixels) {
        regions.forEach(region -> region.on(pixels));
        fluence.ifPresent(section -> section.check(pixels));
    }

    /** Returns the number of time points. */
    public int timePoints() {
        return (sweeps.positions().length + averaged - 1) / averaged;
    }
}
