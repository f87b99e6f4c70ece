package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Interval;
import carleman.forward.Phantom;
import carleman.forward.ScalarField;
import carleman.imaging.spectra.Spectrum;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reads the initial pressure of a simulation: one source, or the absorbers that give one at each wavelength. */
final class SourceSection {
    /** The minimum width of a phantom's edges, in cells and as a fraction of the shortest side. */
    private static final double EDGE_CELLS = 1.3;

    private static final double EDGE_SHARE = 0.01;

    private SourceSection() {}

    /** Returns the source of each frame. */
    static List<ScalarField> read(Configuration config, Grid grid) {
        ConfigValue simulate = config.get("simulate");
        ConfigValue absorbers = simulate.get("absorbers");
        if (!absorbers.isPresent() && !simulate.get("wavelengths").isPresent()) {
            return List.of(source(simulate.get("source"), grid));
        }
        if (simulate.get("source").isPresent()) {
            throw simulate.get("source")
                    .error(
                            "at several wavelengths the source follows from simulate.absorbers. Give this, or those and the wavelengths.");
        }
        simulate.get("wavelengths").raw();
        Map<String, Spectrum> spectra = SpectraSection.read(config.get("unmix"));
        Map<Spectrum, ScalarField> amounts = new LinkedHashMap<>();
        for (String name : absorbers.names()) {
            Spectrum spectrum = spectra.get(name);
            if (spectrum == null) {
                throw absorbers
                        .get(name)
                        .error("this has no spectrum. The components under unmix are "
                                + String.join(", ", spectra.keySet()) + ".");
            }
            amounts.put(spectrum, absorbers.get(name).field(grid.box(), Quantity.NUMBER));
        }
        return Arrays.stream(Illumination.ofSimulation(config).wavelengths())
                .mapToObj(wavelength -> absorbed(amounts, wavelength))
                .toList();
    }

    /** Multiplies each source by the fluence at its wavelength, if the configuration describes the light. */
    static List<ScalarField> lit(Configuration config, List<ScalarField> sources, Grid grid) {
        Illumination light = Illumination.ofSimulation(config);
        SweepTable sweep =
                SweepTable.of(light, IntStream.range(0, sources.size()).boxed().toList(), false);
        Optional<FluenceSection> section = FluenceSection.read(config, Sections.domain(config), light, sweep);
        if (section.isEmpty()) {
            return sources;
        }
        if (!grid.box().equals(Sections.domain(config))) {
            throw config.error(
                    "support", "the light is simulated in the domain alone. Widen that, and remove this section.");
        }
        List<Image> absorption =
                sources.stream().map(source -> Image.sampling(source, grid)).toList();
        List<Image> maps = section.get()
                .ofAbsorption(absorption, BodySection.share(config, grid.box()))
                .maps();
        return IntStream.range(0, sources.size())
                .<ScalarField>mapToObj(w -> coordinates -> Tensors.multiply(
                        sources.get(w).sample(coordinates).clone(), maps.get(w).sample(coordinates)))
                .toList();
    }

    /** Under uniform light, p is the sum of each absorber's amount times its absorption. */
    private static ScalarField absorbed(Map<Spectrum, ScalarField> amounts, double wavelength) {
        return coordinates -> {
            double[] sum = Tensors.outer(coordinates, (a, b) -> 0);
            amounts.forEach(
                    (spectrum, amount) -> Tensors.add(spectrum.at(wavelength), amount.sample(coordinates), sum));
            return sum;
        };
    }

    private static ScalarField source(ConfigValue source, Grid grid) {
        Box box = grid.box();
        if (source.isArray() || !(source.raw() instanceof Map<?, ?>)) {
            return source.field(box, Quantity.NUMBER);
        }
        source.get("phantom").raw();
        String name = source.get("phantom")
                .word(Arrays.stream(Phantom.values())
                        .map(p -> p.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                        .toArray(String[]::new));
        double shortest =
                box.axes().stream().mapToDouble(Interval::length).min().orElseThrow();
        double coarsest = 2 * box.halfWidth() / (grid.points(0) - 1);
        double edge = source.get("edge").isPresent()
                ? source.get("edge").positive(Quantity.LENGTH)
                : Math.max(EDGE_SHARE * shortest, EDGE_CELLS * coarsest);
        double amplitude = source.get("amplitude").number(Quantity.PRESSURE, 1);
        ScalarField phantom =
                Phantom.valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_')).in(box, edge);
        return coordinates -> Arrays.stream(phantom.sample(coordinates))
                .map(value -> amplitude * value)
                .toArray();
    }
}
