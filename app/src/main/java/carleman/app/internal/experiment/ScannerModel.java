package carleman.app.internal.experiment;

import carleman.app.Progress;
import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.app.internal.config.Unknowns;
import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.imaging.ForwardOperator;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import carleman.io.internal.scan.Instrument;
import carleman.io.internal.scan.StoredScan;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.traces.ImpulseResponse;
import carleman.reduction.internal.traces.SensorResponses;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The forward operator of the scanner that a configuration describes, onto the pixels of its experiment. */
public record ScannerModel(ForwardOperator operator, Experiment experiment) {
    /** No record of fewer samples is accepted. */
    private static final int FEWEST_SAMPLES = 8;

    /**
     * Reads a configuration. If it names or simulates a scan, that gives the sensors, the sampling and any fitted value.
     *
     * @param samples the length of the traces, unless it is that of the scan
     */
    public static ScannerModel of(Configuration given, OptionalInt samples, Consumer<Progress> progress) {
        given.requireCommand("r");
        if (samples.orElse(FEWEST_SAMPLES) < FEWEST_SAMPLES) {
            throw given.error(
                    "data",
                    "the operator needs at least " + FEWEST_SAMPLES + " samples, but was given " + samples.getAsInt()
                            + ".");
        }
        if (ConditioningSection.estimatesResponse(given.get("data"))) {
            throw given.error(
                    "data.impulse_response",
                    "auto estimates only a phase, but the operator needs the whole response. Give it, or false.");
        }
        Configuration config = DataSection.asPressure(given);
        boolean simulates = config.get("simulate").isPresent();
        if (simulates && samples.isPresent()) {
            config = config.with(Map.of("simulate.samples", String.valueOf(samples.getAsInt())));
        }
        boolean hasScan = simulates || MemoryRun.namesScan(config);
        try (RunInputs inputs = hasScan ? RunInputs.open(config) : withoutScan(config, samples)) {
            Experiment experiment = Experiment.of(inputs, new DataSimulator(), progress);
            ConfigValue section = experiment.config().get(simulates ? "simulate" : "data");
            StoredScan.Frame frame = experiment.read(experiment.reference()).stored();
            if (frame.data() instanceof CauchyData) {
                throw section.get("sensors")
                        .error(
                                "the operator gives pressure traces, not Cauchy data on a box. Give the positions of the sensors.");
            }
            Traces example = frame.allChannels();
            int count = hasScan
                    ? samples.orElse(example.time().samples())
                    : example.time().samples();
            TimeAxis time = count == example.time().samples()
                    ? example.time()
                    : new TimeAxis((count - 1) * example.time().step(), count);
            ForwardOperator ideal = config.get("medium")
                    .blame(() -> ForwardOperator.of(experiment.pixels(), experiment.medium(), example.sensors(), time));
            ideal = config.get("iterative.model").word("auto", "rays", "waves").equals("rays")
                    ? ideal.withRays()
                    : ideal;
            return new ScannerModel(
                    simulates ? simulated(ideal, section) : measured(ideal, experiment, inputs.responses()),
                    experiment);
        }
    }

    /** Opens the description of a scanner with one blank frame, as a reconstructor would with its first. */
    private static RunInputs withoutScan(Configuration config, OptionalInt samples) {
        ConfigValue data = config.get("data");
        Optional<String> unknown = Stream.concat(
                        SoundSpeeds.unknown(config).stream(),
                        new Unknowns(config).all().stream().map(Unknowns.Unknown::name))
                .findFirst();
        if (unknown.isPresent()) {
            throw config.error(unknown.get(), "without a scan this value cannot be found. Give it, or name the data.");
        }
        if (samples.isEmpty()) {
            throw data.error(
                    "this names no scan, so the length of the traces is not known. Give the operator its number of samples.");
        }
        Optional<Box> domain = config.get("domain").optional().map(any -> Sections.domain(config));
        int sensors = SensorSection.placement(data.get("sensors"), domain, data.get("axes"))
                .count()
                .orElseThrow(
                        () -> data.get("sensors")
                                .error(
                                        "without a scan the number of sensors is not known. Give their count, as in {ring: {radius: 40 mm, count: 256}}."));
        return MemoryRun.open(
                MemoryRun.ofFrames(config).with(Map.of("data.energies", "null")),
                StoredArray.of(
                        new int[] {1, sensors, samples.getAsInt()},
                        (offset, extent) -> new NdArray(extent, new double[Tensors.size(extent)])));
    }

    private static ForwardOperator simulated(ForwardOperator ideal, ConfigValue simulate) {
        ImpulseResponse pulse = ConditioningSection.pulse(simulate).response();
        return Sections.with(
                pulse.isPresent() ? ideal.withImpulseResponse(pulse.origin(), pulse.samples()) : ideal,
                simulate.get("band"),
                (operator, band) -> {
                    double[] edges = Sections.pair(band, Quantity.FREQUENCY);
                    return operator.withBand(edges[0], edges[1]);
                });
    }

    /** {@code data.band} and {@code data.deconvolve} process the traces after they were recorded, and play no part. */
    private static ForwardOperator measured(
            ForwardOperator ideal, Experiment experiment, Optional<SensorResponses> ofEach) {
        ConfigValue data = experiment.config().get("data");
        Instrument instrument = experiment.instrument();
        TimeAxis time = ideal.time();
        ScaleChecks scales = new ScaleChecks(
                ideal.sensors(), ideal.pixels().box(), experiment.medium().fastestSpeed(), experiment.units());
        scales.requireStart(data.get("start_time"), instrument.startTime(), time);
        scales.requireWidth(data.get("sensor_width"));
        int before = (int) Math.max(0, instrument.startTime() / time.step());
        scales.requireSampling(data, new TimeAxis(time.duration() + before * time.step(), time.samples() + before));

        ForwardOperator operator = ideal.withStartTime(instrument.startTime())
                .withDeadChannels(DataSection.deadChannels(data).stream()
                        .mapToInt(Integer::intValue)
                        .toArray());
        operator = instrument.spherical() ? operator.withSphericalSpreading() : operator;
        List<ImpulseResponse> responses = ofEach.map(SensorResponses::channels).orElse(List.of(instrument.response()));
        if (responses.get(0).isPresent()) {
            operator = operator.withImpulseResponse(
                    responses.get(0).origin(),
                    responses.stream().map(ImpulseResponse::samples).toArray(double[][]::new));
        }
        return Sections.with(
                operator, data.get("sensor_width"), (a, width) -> a.withSensorWidth(width.positive(Quantity.LENGTH)));
    }
}
