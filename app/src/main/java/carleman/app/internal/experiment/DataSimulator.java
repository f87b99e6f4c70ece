package carleman.app.internal.experiment;

import carleman.app.Progress;
import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.forward.BlowUpException;
import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.RoundLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.WaveOperators;
import carleman.io.internal.scan.PlacedSensors;
import carleman.io.internal.scan.Plane;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Units;
import carleman.reduction.Conditioning;
import carleman.reduction.internal.traces.PulseFilter;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Simulates the data of a configuration. An instance remembers the last simulation, for the cases of a study that share
 * it.
 */
public final class DataSimulator {
    /**
     * Simulated frames without noise, and the source that made each.
     *
     * @param smoothed each source as it was simulated, if it was too sharp for the grid
     */
    record Simulated(
            List<Measurement> frames,
            List<ScalarField> sources,
            List<Optional<ScalarField>> smoothed,
            Grid grid,
            Plane plane,
            List<String> warnings) {}

    /** A warning is given if smoothing has changed the source by more than this fraction of its norm. */
    private static final double NOTICEABLE = 0.005;

    /**
     * The default record lasts for the distance to the farthest sensor plus this many half-diagonals. On the square
     * [−1, 1]² that gives a duration of 2.
     */
    private static final double EXTRA_HALF_DIAGONALS = 1.42;

    /**
     * The default number of samples in the time that sound takes to cross a cell. Diagonal waves on a 2-D grid need √2.
     */
    private static final double SAMPLES_PER_CELL = 1.6;

    private String lastKey = "";
    private @Nullable Simulated last;

    /** Returns the text of every section on which a simulation depends. */
    public static String key(Configuration config) {
        return Stream.of("parameters", "domain", "support", "medium", "simulate", "unmix", "fluence")
                .map(name -> String.valueOf(config.tree().get(name)))
                .collect(Collectors.joining("\n"));
    }

    Simulated of(Configuration config, Medium medium, Consumer<Progress> progress) {
        if (last == null || !lastKey.equals(key(config))) {
            last = null;
            progress.accept(new Progress("Simulating the data", 0));
            last = simulate(config, medium);
            lastKey = key(config);
        }
        return last;
    }

    private static Simulated simulate(Configuration config, Medium medium) {
        ConfigValue simulate = config.get("simulate");
        Box box = Sections.scene(config, Sections.domain(config));
        Grid grid = Grid.of(box, simulate.get("points").integer(4, box.dimension() == 2 ? 129 : 33));
        List<ScalarField> absorption = SourceSection.read(config, grid);
        simulate.get("points").blame(() -> {
            Memory.require(
                    "Simulating with " + grid.counts() + " points",
                    4 << grid.dimension(),
                    (double) grid.size(),
                    "Use fewer");
            return grid;
        });
        List<ScalarField> sources = SourceSection.lit(config, absorption, grid);
        Optional<PlacedSensors> placed = simulate.get("sensors")
                .optional()
                .map(setting -> setting.blame(
                        () -> PlacedSensors.of(SensorSection.positions(setting, box), box.dimension(), new double[3])));
        List<String> warnings = new ArrayList<>();
        List<Measurement> frames = new ArrayList<>();
        List<Optional<ScalarField>> smoothed = new ArrayList<>();
        for (ScalarField source : sources) {
            Simulation simulation = simulate.get(simulate.get("absorbers").isPresent() ? "absorbers" : "source")
                    .blame(() -> Simulation.of(grid, medium, source))
                    .reportingTo(warnings::add);
            frames.add(frame(simulate, simulation, source, grid, medium, placed.map(PlacedSensors::sensors), warnings));
            smoothed.add(simulation.smoothedFraction() > 0 ? Optional.of(simulation.source()) : Optional.empty());
        }
        return new Simulated(
                frames,
                sources,
                smoothed,
                grid,
                placed.map(PlacedSensors::plane).orElse(Plane.of(box.dimension())),
                warnings);
    }

    private static Measurement frame(
            ConfigValue simulate,
            Simulation simulation,
            ScalarField source,
            Grid grid,
            Medium medium,
            Optional<Sensors> sensors,
            List<String> warnings) {
        if (simulation.smoothedFraction() > NOTICEABLE) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "The source is sharper than %d points resolve, and was smoothed by %.1f %% of its norm, which relative_error includes and relative_error_simulated does not."
                            + " Raise simulate.points, or soften its edges.",
                    grid.points(0),
                    100 * simulation.smoothedFraction()));
        }
        try {
            return sensors.isPresent()
                    ? pressure(simulate, simulation, source, grid, medium, sensors.get())
                    : cauchyData(simulate, simulation, grid, medium);
        } catch (BlowUpException e) {
            String when = " at t = " + Units.of(medium.backgroundSpeed()).time(e.time());
            if (e.isShock()) {
                throw simulate.error(
                        "the wave steepens into a shock that the grid cannot resolve" + when
                                + ": the pressure is too high for this B/A. Lower the source or medium.b_over_a, soften its edges, add absorption, or raise simulate.points.");
            }
            throw simulate.error("the wave blows up" + when
                    + ", or the nonlinearity has no value there. Lower the source or the nonlinearity"
                    + " (medium.nonlinearity), check its sign, or shorten the duration.");
        }
    }

    /** If only some sides are recorded, the default record is long enough for sound to cross the whole box. */
    private static Measurement cauchyData(ConfigValue simulate, Simulation simulation, Grid grid, Medium medium) {
        int[] sides = Sections.sides(simulate.get("sides"), grid.box()).stream()
                .mapToInt(Integer::intValue)
                .toArray();
        boolean partial = sides.length % (2 * grid.dimension()) > 0;
        TimeAxis time = simulate.blame(
                () -> time(simulate, grid, medium, partial ? grid.box().halfWidth() : 0));
        PulseFilter pulse = ConditioningSection.pulse(simulate);
        CauchyData data = simulate.blame(() -> simulation.cauchyData(grid, pulse.needed(time)));
        return pulse.convolve(partial ? data.only(sides) : data, time);
    }

    private static Measurement pressure(
            ConfigValue simulate,
            Simulation simulation,
            ScalarField source,
            Grid grid,
            Medium medium,
            Sensors sensors) {
        if (simulate.get("sides").isPresent()) {
            throw simulate.get("sides")
                    .error("this chooses sides of the box for Cauchy data. Give it or simulate.sensors, not both.");
        }

        DoubleSummaryStatistics distances =
                SensorLayout.distances(sensors, grid.box().center());
        TimeAxis time = time(simulate, grid, medium, distances.getMax());
        Units units = Units.of(medium.backgroundSpeed());
        Conditioning band = ConditioningSection.withBand(Conditioning.NONE, simulate.get("band"), time, units);
        new ScaleChecks(sensors, grid.box(), medium.fastestSpeed(), units).requireReach(simulate, time);
        PulseFilter pulse = ConditioningSection.pulse(simulate);
        TimeAxis needed = pulse.needed(time);
        if (simulate.get("neumann").flag(false)) {
            if (simulate.get("band").isPresent()) {
                throw simulate.get("band")
                        .error("this applies to pressure alone. Remove it, or remove simulate.neumann.");
            }
            SensorLayout layout = SensorLayout.of(sensors);
            if (!(layout instanceof RoundLayout round)) {
                throw simulate.get("neumann")
                        .error("the normal derivative is recorded on a circle or a sphere, but the sensors lie on "
                                + layout.describe() + ". Move them, or remove this key.");
            }
            return pulse.convolve(simulate.blame(() -> simulation.cauchyData(sensors, round.center(), needed)), time);
        }
        // A 3-D grid that reaches distant sensors would be too large. In a homogeneous linear medium the Green's
        // function is used instead.
        boolean distant =
                grid.dimension() == 3 && distances.getMin() > grid.box().halfDiagonal();
        Traces traces = simulate.blame(() -> distant && medium.isLinear() && medium.isHomogeneous()
                ? WaveOperators.traces(
                        Image.sampling(source, Grid.of(grid.box(), 2 * grid.points(0) - 1)), medium, sensors, needed)
                : simulation.pressure(sensors, needed));
        traces = pulse.convolve(traces, time).pressure();
        return simulate.get("band").isPresent() ? band.apply(traces, grid.box(), medium.fastestSpeed()) : traces;
    }

    /** By default the record lasts until the wave has passed the farthest sensor, with time to spare. */
    private static TimeAxis time(ConfigValue simulate, Grid grid, Medium medium, double farthest) {
        ConfigValue given = simulate.get("duration");
        double duration = given.isPresent()
                ? given.positive(Quantity.TIME)
                : (farthest + EXTRA_HALF_DIAGONALS * grid.box().halfDiagonal()) / medium.slowestSpeed();
        double samples = SAMPLES_PER_CELL * duration * medium.fastestSpeed() / grid.smallestSpacing();
        return new TimeAxis(duration, simulate.get("samples").integer(8, (int)
                Math.max(16, Math.min(2e9, Math.ceil(samples) + 1))));
    }
}
