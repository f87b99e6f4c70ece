package carleman.io.internal.scan;

import carleman.forward.Absorption;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Property;
import carleman.forward.internal.sensors.Points;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.FileErrors;
import carleman.io.internal.NdArray;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * The medium in the input file of a {@link KWaveRun}.
 * @param plane that of the image
 * @param between the box between the sensors, in that plane
 */
record KWaveMedium(ArrayFile input, Grid grid, Plane plane, Box between) {
    /** Returns the medium between the sensors and in a domain, without the parts that {@link #warnings} names. */
    Medium in(Box domain) {
        Box box = Points.union(domain, between);
        return withTissue(Medium.uniform(1).withSoundSpeed(property("c0", box)), box, known -> {});
    }

    private Medium withTissue(Medium given, Box box, Consumer<String> leftOut) {
        Map<String, UnaryOperator<Medium>> parts = new LinkedHashMap<>();
        if (input.find("rho0").isPresent()) {
            parts.put("a density", medium -> medium.withDensity(property("rho0", box)));
        }
        if (KWaveRun.isSet(input, "absorbing_flag")) {
            parts.put(
                    "absorption",
                    medium -> medium.with(
                            new Absorption(property("alpha_coeff", box), KWaveRun.number(input, "alpha_power"), 0)));
        }
        if (KWaveRun.isSet(input, "nonlinear_flag")) {
            parts.put("B/A", medium -> medium.withBOverA(property("BonA", box)));
        }
        Medium medium = given;
        for (Map.Entry<String, UnaryOperator<Medium>> part : parts.entrySet()) {
            try {
                medium = part.getValue().apply(medium);
            } catch (IllegalArgumentException e) {
                leftOut.accept("The k-Wave run had " + part.getKey() + ", which the reconstruction does not model: "
                        + e.getMessage());
            }
        }
        return medium;
    }

    private Property property(String name, Box box) {
        NdArray array = input.get(name).read().requireFinite(name).squeezed();
        if (array.rank() > 0 && (array.rank() != grid.dimension() || array.values().length != grid.size())) {
            throw FileErrors.refuse(
                    input.path(),
                    "holds " + name + " in the shape " + NdArray.describe(array.shape())
                            + ", which is not that of its grid");
        }
        return array.rank() == 0
                ? Property.uniform(array.values()[0])
                : Property.varying(plane.slice(array.toImage(grid.box())), box);
    }

    /** Returns p0, given the pressure from which the run's wave starts. */
    Image source(Image start) {
        return KWaveRun.isSet(input, "absorbing_flag") || KWaveRun.isSet(input, "nonlinear_flag")
                ? KWaveStart.undo(start, in(start.grid().box()))
                : start;
    }

    /** Names the parts that cannot be modelled. */
    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        withTissue(Medium.uniform(1), between, warnings::add);
        return warnings;
    }
}
