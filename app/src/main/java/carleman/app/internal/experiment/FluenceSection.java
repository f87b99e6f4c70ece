package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.imaging.spectra.BodyOutline;
import carleman.imaging.spectra.DiffuseLight;
import carleman.imaging.spectra.Fluence;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Units;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** The {@code fluence} section: the user's own map of the light, or the tissue in which it diffuses. */
public sealed interface FluenceSection {
    /** The remedy for an outline that cannot be found. */
    String STATE_OUTLINE = "Give fluence.outline, as a mask or as a condition such as hypot(x, y) < 0.01.";

    /** Reads the section, unless it is absent or says that the light is uniform. */
    static Optional<FluenceSection> read(Configuration config, Box domain, Illumination light, SweepTable sweeps) {
        ConfigValue section = config.get("fluence");
        if (!section.isPresent()
                || section.get("model").word("diffusion", "none").equals("none")) {
            return Optional.empty();
        }
        return Optional.of(
                section.get("map").isPresent()
                        ? Given.read(section, domain, light, sweeps)
                        : Diffusion.read(section, domain, sweeps));
    }

    /** Refuses what does not suit the pixels. */
    void check(Grid pixels);

    /**
     * Returns the fluence in a simulation.
     *
     * @param body that of the medium, if it has one
     */
    Fluence ofAbsorption(List<Image> absorption, Optional<ScalarField> body);

    /** The user's map at each wavelength of a sweep. */
    record Given(ConfigValue setting, List<Image> maps) implements FluenceSection {
        private static Given read(ConfigValue section, Box domain, Illumination light, SweepTable sweeps) {
            ConfigValue setting = section.get("map");
            if (section.names().size() > 1) {
                throw setting.error("a map takes the place of a model. Remove it, or the other keys of fluence.");
            }
            NdArray array = setting.array(Quantity.NUMBER);
            int count = array.rank() == domain.dimension() ? 1 : array.shape()[0];
            boolean isOfScan = count == light.wavelengths().length;
            if (array.rank() != domain.dimension() + Math.min(1, count - 1)
                    || (count != sweeps.length() && !isOfScan)) {
                throw setting.error("the array has the shape " + NdArray.describe(array.shape())
                        + ", but must be indexed [wavelength, " + (domain.dimension() == 3 ? "z, " : "")
                        + "y, x], with " + sweeps.length() + " along its first axis.");
            }
            int[] shape = Arrays.copyOfRange(array.shape(), array.rank() - domain.dimension(), array.rank());
            int size = array.values().length / count;
            List<Double> ofScan = Arrays.stream(light.wavelengths()).boxed().toList();
            return new Given(
                    setting,
                    IntStream.range(0, sweeps.length())
                            .map(w -> count == sweeps.length() ? w : ofScan.indexOf(sweeps.wavelengths()[w]))
                            .mapToObj(w -> Arrays.copyOfRange(array.values(), w * size, (w + 1) * size))
                            .map(values -> new NdArray(shape, values).toImage(domain))
                            .toList());
        }

        public Fluence on(Grid pixels) {
            return setting.blame(() -> Fluence.ofMaps(maps, pixels));
        }

        @Override
        public void check(Grid pixels) {
            on(pixels);
        }

        @Override
        public Fluence ofAbsorption(List<Image> absorption, Optional<ScalarField> body) {
            return on(absorption.get(0).grid());
        }
    }

    /**
     * The model of diffusion.
     *
     * @param wavelengths those of a sweep, or 800 nm if they are not known
     * @param outline 1 inside the body and 0 outside, if this section states it
     */
    record Diffusion(
            ConfigValue section,
            DiffuseLight.Tissue tissue,
            double[] wavelengths,
            OptionalInt side,
            Optional<ScalarField> outline,
            boolean adjusts)
            implements FluenceSection {
        /** The usual power of the scattering in soft tissue (Jacques, "Optical properties of biological tissues: a review"). */
        private static final double USUAL_POWER = 1.3;

        /** Scattering by particles falls with a power from 0 to Rayleigh's 4. */
        private static final double LARGEST_POWER = 4;

        private static Diffusion read(ConfigValue section, Box domain, SweepTable sweeps) {
            double absorption = section.get("absorption").positive(Quantity.NUMBER);
            double scattering = section.get("scattering").positive(Quantity.NUMBER);
            // Light diffuses only if it is scattered at least once on its way to the centre, and rarely absorbed.
            if (scattering * domain.halfWidth() < 1 || absorption > scattering) {
                throw section.get("scattering")
                        .error("light does not diffuse at a scattering of " + Units.text(scattering, 3)
                                + " and an absorption of " + Units.text(absorption, 3)
                                + ". Give both per metre: 10 per cm is 1000.");
            }
            double power = section.get("scattering_power").number(Quantity.NUMBER, USUAL_POWER);
            if (power < 0 || power > LARGEST_POWER) {
                throw section.get("scattering_power")
                        .error("the scattering falls with this power of the wavelength. Give one from 0 to 4.");
            }
            ConfigValue side = section.get("side");
            return new Diffusion(
                    section,
                    new DiffuseLight.Tissue(absorption, scattering, power),
                    sweeps.wavelengths().length > 0 ? sweeps.wavelengths() : new double[] {800e-9},
                    !side.isPresent() || MediumSection.isWord(side, "all")
                            ? OptionalInt.empty()
                            : OptionalInt.of(Sections.side(side, domain.dimension())),
                    BodySection.share(section.get("outline"), domain),
                    section.get("adjust").flag(true));
        }

        /**
         * Returns the body: the one that this section states, or else that of the medium, or else the one that the
         * images of a sweep show, if they do.
         */
        public Optional<Image> body(List<Image> images, Sensors sensors, Optional<ScalarField> ofMedium) {
            return outline.or(
                            () -> ofMedium.filter(any -> !section.get("outline").isPresent()))
                    .map(share -> Image.sampling(share, images.get(0).grid()))
                    .or(() -> BodyOutline.of(images).seenBy(sensors, side));
        }

        @Override
        public void check(Grid pixels) {
            outline.ifPresent(share -> in(Image.sampling(share, pixels)));
        }

        private DiffuseLight in(Image body) {
            try {
                return DiffuseLight.in(body, tissue, side);
            } catch (IllegalArgumentException unlit) {
                throw section.get("outline")
                        .error(unlit.getMessage() + " Correct the outline, or give fluence.side if the light enters at"
                                + " the edge of the domain.");
            }
        }

        @Override
        public Fluence ofAbsorption(List<Image> absorption, Optional<ScalarField> ofMedium) {
            Image body = body(absorption, Sensors.onBoundary(absorption.get(0).grid()), ofMedium)
                    .orElseThrow(() -> section.error("the simulated absorbers form no body. " + STATE_OUTLINE));
            return section.blame(() -> in(body).fluence(absorption, wavelengths));
        }
    }
}
