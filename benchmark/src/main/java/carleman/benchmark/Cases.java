package carleman.benchmark;

import carleman.app.Reconstruction;
import carleman.app.Settings;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.experiment.DataSimulator;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.RunInputs;
import carleman.forward.CauchyData;
import carleman.forward.Medium;
import java.nio.file.Path;
import java.util.List;

/** The problems that the warm benchmarks and the whole processes share. */
final class Cases {
    static final int DEGREE = 160;
    static final int MODES = 164;

    static final String LINEAR = """
            domain: {x: [-1, 1], y: [-1, 1]}
            simulate: {source: {phantom: discs}, duration: 2, points: 257, samples: 513}
            carleman: {degree: 160, modes: 164}
            """;

    static final String NONLINEAR = """
            domain: {x: [-1, 1], y: [-1, 1]}
            medium: {nonlinearity: '-w^3'}
            simulate: {source: {phantom: discs, amplitude: 3, edge: 0.06}, duration: 2, points: 97, samples: 161}
            carleman: {degree: 72, modes: 76}
            """;

    /** Simulated data, and their medium. */
    record Problem(CauchyData data, Medium medium) {
        static Problem of(String yaml) {
            try (RunInputs inputs = RunInputs.open(Configuration.parse(yaml, Path.of("case.yaml"), List.of()))) {
                Experiment experiment = Experiment.of(inputs, new DataSimulator(), step -> {});
                return new Problem((CauchyData) experiment.measurement(0), experiment.medium());
            }
        }

        Reconstruction reconstruction(int degree, int modes) {
            return Reconstruction.of(medium, data.sensors())
                    .with(Settings.DEFAULT.withDegree(degree).withModes(modes).withVerdict(false));
        }
    }

    private Cases() {}
}
