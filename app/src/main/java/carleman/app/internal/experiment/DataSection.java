package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.forward.Box;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.Msot;
import carleman.io.internal.OpenFiles;
import carleman.io.internal.StoredArray;
import carleman.io.internal.scan.MemoryScan;
import carleman.io.internal.scan.ScanException;
import carleman.io.internal.scan.ScanFormat;
import carleman.io.internal.scan.ScanFormats;
import carleman.io.internal.scan.ScanPart;
import carleman.io.internal.scan.ScanRequest;
import carleman.io.internal.scan.StoredScan;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Opens the scan that the {@code data} section describes, and rewrites the errors of its format in terms of the keys.
 */
final class DataSection {
    private final Configuration config;
    private final ConfigValue data;
    private final DataSource source;

    private DataSection(Configuration config, DataSource source) {
        this.config = config;
        this.source = source;
        data = config.get("data");
    }

    /** Opens the files that the configuration names, and adds them to {@code files}. */
    static StoredScan open(Configuration config, OpenFiles files) {
        DataSection section = new DataSection(config, DataSource.in(config.get("data")));
        List<ScanRequest.Input> inputs = section.inputs(files);
        ScanFormat format = section.format(inputs.get(0));
        return section.open(inputs, format, format::open);
    }

    /** Opens an array [frame, sensor, time] in memory, which the configuration describes as it would {@code data.pressure}. */
    static StoredScan open(Configuration config, StoredArray frames) {
        return new DataSection(config, DataSource.PRESSURE)
                .open(List.of(), ScanFormats.TRACES, request -> MemoryScan.open(request, frames));
    }

    /** Returns a configuration under which a k-Wave run gives the pressure at its sensors, and not Cauchy data. */
    static Configuration asPressure(Configuration config) {
        return config.get("data.kwave").isPresent() ? config.with(Map.of("data.kwave.velocity", "false")) : config;
    }

    /** Returns the first and the last sample to use, or nothing for all. */
    static List<Integer> sampleRange(ConfigValue data) {
        return data.get("samples").isPresent()
                ? data.get("samples").items(2).stream()
                        .map(item -> item.integer(0))
                        .toList()
                : List.of();
    }

    /** Returns the format of the source. Dirichlet data with sensors are laid out as traces, unless they fit only a box. */
    private ScanFormat format(ScanRequest.Input input) {
        if (source != DataSource.DIRICHLET || !data.get("sensors").isPresent()) {
            return source.format();
        }
        if (data.get("sides").isPresent() || (source.format().recognises(input.file()) && !holdsTraces(input))) {
            return source.format();
        }
        return data.get("neumann").isPresent() ? ScanFormats.ROUND_CAUCHY : ScanFormats.TRACES;
    }

    /** Returns whether an array with the shape of a box's data is four frames of traces, by its axes or its sensors' count. */
    private boolean holdsTraces(ScanRequest.Input input) {
        int[] shape = input.file().get(input.name()).shape();
        return items(data.get("axes")).anyMatch(item -> item.text().equalsIgnoreCase("sensor"))
                || SensorSection.placement(data.get("sensors"), Optional.empty(), data.get("axes")).count().stream()
                        .anyMatch(count -> Arrays.stream(shape).anyMatch(extent -> extent == count));
    }

    private StoredScan open(
            List<ScanRequest.Input> inputs, ScanFormat format, Function<ScanRequest, StoredScan> opener) {
        boolean sides = format.equals(ScanFormats.CAUCHY);
        Optional<Box> domain = sides || config.get("domain").isPresent()
                ? Optional.of(Sections.scene(config, Sections.domain(config)))
                : Optional.empty();
        if (!sides && data.get("sides").isPresent()) {
            throw data.get("sides")
                    .error(
                            "this names the sides that data.dirichlet holds. Traces have their sensors instead; remove it.");
        }

        ConfigValue sensors = data.get("sensors");
        ScanRequest request = new ScanRequest(
                inputs,
                axes(format),
                source == DataSource.PRESSURE || (!sides && sensors.isPresent())
                        ? Optional.of(SensorSection.placement(sensors, domain, data.get("axes")))
                        : Optional.empty(),
                positive(data.get("duration"), Quantity.TIME),
                positive(data.get("sampling_rate"), Quantity.FREQUENCY),
                domain,
                domain.map(box -> Sections.sides(data.get("sides"), box)).orElse(List.of()),
                sides ? Set.of() : deadChannels(data),
                source == DataSource.PRESSURE || source == DataSource.VERASONICS ? sampleRange(data) : List.of(),
                source == DataSource.VERASONICS
                        ? items(data.get("receive"))
                                .map(item -> item.integer(1))
                                .toList()
                        : List.of(),
                options());
        StoredScan scan = blame(() -> opener.apply(request));
        return scan.withWarnings(FileWarnings.withKeys(scan.warnings()))
                .withReader(number -> blame(() -> scan.reader().apply(number)));
    }

    private Set<ScanRequest.Option> options() {
        Set<ScanRequest.Option> options = EnumSet.noneOf(ScanRequest.Option.class);
        // Conditioning applies only to pressure traces, so any conditioning key turns off the use of the velocity.
        if (data.get("kwave.velocity").flag(true)
                && ConditioningSection.KEYS.stream()
                        .noneMatch(key -> data.get(key).isPresent())) {
            options.add(ScanRequest.Option.VELOCITY);
        }
        if (source == DataSource.IPASC && data.get("undo_gains").flag(true)) {
            options.add(ScanRequest.Option.GAINS);
        }
        if (!data.get("energies").isPresent()
                && (source != DataSource.IPASC || config.get("unmix").isPresent())) {
            options.add(ScanRequest.Option.ENERGIES);
        }
        if (source == DataSource.KWAVE && ConditioningSection.isSpherical(data, false)) {
            options.add(ScanRequest.Option.SLICE);
        }
        return options;
    }

    /** Runs an action that reads the scan, and adds the responsible keys to any error. */
    private <T> T blame(Supplier<T> action) {
        try {
            return action.get();
        } catch (ScanException e) {
            String others = e.others().stream().map(this::key).collect(Collectors.joining(" and "));
            throw config.error(key(e.part()), e.getMessage() + (others.isEmpty() ? "" : " See also " + others + "."));
        }
    }

    private String key(ScanPart part) {
        return switch (part) {
            case WHOLE -> "data";
            case FILE -> "data." + source.key();
            case SECOND_FILE -> "data.neumann";
            case AXES -> "data.axes";
            case SIDES -> "data.sides";
            case SENSORS -> "data.sensors";
            case DURATION -> "data.duration";
            case RATE -> "data.sampling_rate";
            case SAMPLES -> "data.samples";
            case RECEIVES -> "data.receive";
            case DEAD_CHANNELS -> "data.dead_channels";
        };
    }

    private List<ScanRequest.Input> inputs(OpenFiles files) {
        ConfigValue named = data.get(source.key());
        return switch (source) {
            case IPASC, VERASONICS -> List.of(whole(named, files));
            case ITHERA ->
                List.of(new ScanRequest.Input(files.add(named.blame(() -> Msot.open(Path.of(named.text())))), ""));
            case KWAVE -> List.of(whole(named.get("input"), files), whole(named.get("output"), files));
            case PRESSURE -> List.of(array(named, files));
            case DIRICHLET ->
                data.get("neumann").isPresent()
                        ? List.of(array(named, files), array(neumann(), files))
                        : List.of(array(named, files));
        };
    }

    private static ScanRequest.Input whole(ConfigValue value, OpenFiles files) {
        return new ScanRequest.Input(files.add(value.open()), "");
    }

    private static ScanRequest.Input array(ConfigValue value, OpenFiles files) {
        ArrayFile file = files.add(value.open());
        return new ScanRequest.Input(file, value.nameIn(file));
    }

    private ConfigValue neumann() {
        for (String key : ConditioningSection.KEYS) {
            if (data.get(key).isPresent()
                    && !ConditioningSection.PULSE_KEYS.contains(key)
                    && !(key.equals("start_time") && data.get(key).number(Quantity.TIME) == 0)) {
                throw data.get(key)
                        .error(
                                "this applies to pressure traces, not to Cauchy data. Remove it, or remove data.neumann.");
            }
        }
        return data.get("neumann");
    }

    private List<String> axes(ScanFormat format) {
        String[] choices = Stream.concat(Stream.of("frame", "wavelength"), format.roles().stream())
                .toArray(String[]::new);
        return items(data.get("axes")).map(item -> item.word(choices)).toList();
    }

    static Set<Integer> deadChannels(ConfigValue data) {
        return items(data.get("dead_channels"))
                .map(item -> item.integer(0))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static Stream<ConfigValue> items(ConfigValue value) {
        return value.optional().stream().flatMap(present -> present.items().stream());
    }

    private static OptionalDouble positive(ConfigValue value, Quantity kind) {
        return value.isPresent() ? OptionalDouble.of(value.positive(kind)) : OptionalDouble.empty();
    }
}
