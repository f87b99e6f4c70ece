package carleman.app.internal.run;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Parameters;
import carleman.app.internal.experiment.DataSimulator;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.RunInputs;
import carleman.app.internal.experiment.Sections;
import carleman.app.internal.job.CommandResult;
import carleman.app.internal.job.Findings;
import carleman.app.internal.job.JobRequest;
import carleman.app.internal.job.OutputFolder;
import carleman.forward.CauchyData;
import carleman.forward.Measurement;
import carleman.forward.Sensors;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code carleman simulate}: writes synthetic data, their truth, and a configuration that reconstructs them. */
public final class SimulateJob {
    /** The source as it was simulated, which is written if it had to be smoothed. */
    static final String SIMULATED_TRUTH = "truth_simulated.npy";

    private SimulateJob() {}

    public static CommandResult run(JobRequest request) throws IOException {
        Configuration config = request.config();
        config.requireCommand("r");
        config.get("simulate").raw();

        boolean ipasc = Exports.formats(config).contains("ipasc");
        boolean hasSensors = config.get("simulate.sensors").isPresent();
        List<String> names = new ArrayList<>(
                hasSensors && !config.get("simulate.neumann").flag(false)
                        ? List.of("pressure.npy")
                        : List.of("dirichlet.npy", "neumann.npy"));
        names.addAll(hasSensors ? List.of("sensors.npy", SIMULATED_TRUTH) : List.of(SIMULATED_TRUTH));
        names.addAll(
                ipasc ? List.of("truth.npy", "config.yaml", "pressure.hdf5") : List.of("truth.npy", "config.yaml"));
        try (RunInputs inputs = RunInputs.open(config);
                OutputFolder folder = new OutputFolder(request, names)) {
            Experiment experiment = Experiment.of(inputs, new DataSimulator(), request.progress());
            Map<String, Object> tree = config.tree();
            tree.keySet().removeAll(List.of("simulate", "noise"));
            Map<String, Object> parameters = Documents.map(tree.remove("parameters"));
            parameters.keySet().removeIf(name -> !Parameters.uses(tree, name));
            if (!parameters.isEmpty()) {
                tree.put("parameters", parameters);
            }
            int frames = experiment.frames().size();
            Map<String, Object> data = write(
                    folder,
                    IntStream.range(0, frames).mapToObj(experiment::recorded).toList());
            config.get("simulate.wavelengths")
                    .optional()
                    .ifPresent(wavelengths -> data.put("wavelengths", wavelengths.raw()));
            config.get("simulate.impulse_response").optional().ifPresent(response -> {
                data.putAll(Documents.of("impulse_response", response.raw(), "deconvolve", true));
                config.get("simulate.impulse_response_origin")
                        .optional()
                        .ifPresent(origin -> data.put("impulse_response_origin", origin.raw()));
            });
            tree.put("data", data);
            // A configuration has one truth for all its frames.
            tree.compute("truth", (key, given) -> frames == 1 ? "truth.npy" : null);
            ImageStack truths = ImageStack.start(folder.file("truth.npy"), experiment.pixels(), frames);
            for (int position = 0; position < frames; position++) {
                truths.append(experiment.truth(position).orElseThrow().values());
            }
            if (frames == 1 && experiment.smoothedSource(0).isPresent()) {
                Npy.write(
                        folder.file(SIMULATED_TRUTH),
                        NdArray.of(experiment.smoothedSource(0).get()));
            }
            if (ipasc) {
                Exports.ipasc(folder, experiment, position -> true);
                tree.put(
                        "output",
                        Map.of(
                                "formats",
                                Exports.formats(config).stream()
                                        .filter(f -> !f.equals("ipasc"))
                                        .sorted()
                                        .toList()));
            }
            folder.commit(Configuration.generated(tree));
            return new CommandResult(
                    true,
                    "Simulated into " + request.out() + "\nReconstruct with: carleman run "
                            + request.out().resolve("config.yaml"),
                    Stream.concat(
                                    Findings.messages(experiment.findings()).stream(),
                                    config.unused("simulate", "medium").stream())
                            .toList());
        }
    }

    /** Writes the arrays, and returns the section that reads them. */
    private static Map<String, Object> write(OutputFolder folder, List<Measurement> frames) throws IOException {
        UnaryOperator<int[]> stacked = shape -> frames.size() == 1
                ? shape
                : IntStream.concat(IntStream.of(frames.size()), Arrays.stream(shape))
                        .toArray();
        if (frames.get(0) instanceof CauchyData data) {
            int[] shape = new int[data.sensors().dimension() + 1];
            Arrays.fill(shape, data.sensors().points(0));
            int[] sides = data.measuredSides();
            shape[0] = sides.length;
            shape[shape.length - 1] = data.time().samples();
            Npy.start(folder.file("dirichlet.npy"), stacked.apply(shape));
            Npy.start(folder.file("neumann.npy"), stacked.apply(shape));
            for (Measurement frame : frames) {
                for (int side : sides) {
                    Npy.append(folder.file("dirichlet.npy"), ((CauchyData) frame).dirichlet(side));
                    Npy.append(folder.file("neumann.npy"), ((CauchyData) frame).neumann(side));
                }
            }
            Map<String, Object> section = Documents.of(
                    "dirichlet",
                    "dirichlet.npy",
                    "neumann",
                    "neumann.npy",
                    "duration",
                    data.time().duration());
            if (sides.length < data.sides()) {
                section.put(
                        "sides",
                        Arrays.stream(sides).mapToObj(Sections.SIDES::get).toList());
            }
            return section;
        }
        Traces traces = frames.get(0).pressure();
        Sensors sensors = traces.sensors();
        double[][] positions = SensorLayout.positions(sensors);
        Map<String, Object> section = new LinkedHashMap<>();
        for (String key : Frames.hasNeumann(frames.get(0)) ? List.of("dirichlet", "neumann") : List.of("pressure")) {
            section.put(key, key + ".npy");
            Npy.start(
                    folder.file(key + ".npy"),
                    stacked.apply(new int[] {sensors.count(), traces.time().samples()}));
            for (Measurement frame : frames) {
                Npy.append(
                        folder.file(key + ".npy"),
                        (key.equals("neumann") ? Frames.neumann(frame) : Frames.pressure(frame)).get(0));
            }
        }
        Npy.write(folder.file("sensors.npy"), NdArray.stack(positions, sensors.count(), sensors.dimension()));
        section.putAll(Documents.of(
                "axes",
                frames.size() == 1 ? List.of("sensor", "time") : List.of("wavelength", "sensor", "time"),
                "sensors",
                "sensors.npy",
                "duration",
                traces.time().duration()));
        return section;
    }
}
