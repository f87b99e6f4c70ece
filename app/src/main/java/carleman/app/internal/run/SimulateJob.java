package carleman.app.internal.run;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Parameters;
import carleman.app.internal.config.Sides;
import carleman.app.internal.experiment.DataSimulator;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.FrameArrays;
import carleman.app.internal.experiment.RunInputs;
import carleman.app.internal.job.CommandResult;
import carleman.app.internal.job.Contents;
import carleman.app.internal.job.Findings;
import carleman.app.internal.job.JobRequest;
import carleman.app.internal.job.Output;
import carleman.app.internal.job.OutputFolder;
import carleman.forward.CauchyData;
import carleman.forward.Measurement;
import carleman.io.internal.NdArray;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
                Output output = request.open(names)) {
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
                    output,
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
            ImageStack truths = ImageStack.start(output, "truth.npy", experiment.pixels(), frames);
            for (int position = 0; position < frames; position++) {
                truths.append(experiment.truth(position).orElseThrow().values());
            }
            if (frames == 1 && experiment.smoothedSource(0).isPresent()) {
                output.write(
                        SIMULATED_TRUTH, NdArray.of(experiment.smoothedSource(0).get()));
            }
            if (ipasc && output instanceof OutputFolder folder) {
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
            output.commit(Configuration.generated(tree));
            return new CommandResult(
                    true,
                    request.folder()
                            .map(out -> "Simulated into " + out + "\nReconstruct with: carleman run "
                                    + out.resolve("config.yaml"))
                            .orElse(""),
                    Stream.concat(
                                    Findings.messages(experiment.findings()).stream(),
                                    config.unused("simulate", "medium").stream())
                            .toList(),
                    new Contents(
                            output.arrays(),
                            Documents.of(
                                    "config", tree,
                                    "axes", Contents.describe(experiment.pixels(), experiment.axes()),
                                    "wavelengths",
                                            Arrays.stream(experiment
                                                            .illumination()
                                                            .wavelengths())
                                                    .boxed()
                                                    .toList())));
        }
    }

    /** Writes the arrays, and returns the section that reads them. */
    private static Map<String, Object> write(Output output, List<Measurement> frames) throws IOException {
        Measurement first = frames.get(0);
        Map<String, Object> section = new LinkedHashMap<>();
        for (Measurement frame : frames) {
            for (Map.Entry<String, NdArray> array :
                    new FrameArrays(frame).byKey().entrySet()) {
                String name = array.getKey() + ".npy";
                if (section.putIfAbsent(array.getKey(), name) == null) {
                    IntStream count = frames.size() == 1 ? IntStream.empty() : IntStream.of(frames.size());
                    output.start(
                            name,
                            IntStream.concat(
                                            count,
                                            Arrays.stream(array.getValue().shape()))
                                    .toArray());
                }
                output.append(name, array.getValue().values());
            }
        }
        Optional<NdArray> positions = new FrameArrays(first).positions();
        if (positions.isPresent()) {
            output.write("sensors.npy", positions.get());
            section.putAll(Documents.of(
                    "axes",
                    frames.size() == 1 ? List.of("sensor", "time") : List.of("wavelength", "sensor", "time"),
                    "sensors",
                    "sensors.npy"));
        }
        section.put("duration", first.time().duration());
        if (first instanceof CauchyData data && data.measuredSides().length < data.sides()) {
            section.put(
                    "sides",
                    Arrays.stream(data.measuredSides())
                            .mapToObj(Sides.NAMES::get)
                            .toList());
        }
        return section;
    }
}
