package carleman.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import carleman.forward.Box;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.Traces;
import carleman.imaging.check.Finding;
import carleman.io.DataFiles;
import carleman.io.Scan;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The linear methods on data of other solvers, with default settings. Each bound is about twice the measured error. */
@EnabledIfSystemProperty(named = "reference.data", matches = ".+")
class ReferenceAccuracyTest {
    private static final Path DATA = Path.of(System.getProperty("reference.data", ""));
    private static final Box SQUARE = Box.of(-1, 1, -1, 1);

    private static ImagingMethod method(String name) {
        return Stream.of(IterativeFit.DEFAULT, Backprojection.DEFAULT, TimeReversal.DEFAULT)
                .filter(method -> method.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static double error(Estimate estimate, Image truth) {
        assertThat(estimate.trusted()).as(estimate.warnings().toString()).isTrue();
        return estimate.image().relativeError(truth);
    }

    /** Back-projection from a flat array is limited by the missing view, so its bounds lie closer to its errors. */
    @ParameterizedTest
    @CsvSource({
        "zoom, 100, -0.1 0.4 -0.3 0.2, iterative, 0.0015",
        "line, 128, -1 1 0 1, iterative, 0.045",
        "line, 128, -1 1 0 1, backprojection, 0.45",
        "plane, 64, -1 1 -1 1 0 1, iterative, 0.045",
        "plane, 64, -1 1 -1 1 0 1, backprojection, 0.57",
        "sphere, 40, -1 1 -1 1 -1 1, backprojection, 0.03",
        "bowl, 40, -1 1 -1 1 -1 1, iterative, 0.003",
        "bowl, 40, -1 1 -1 1 -1 1, backprojection, 0.2"
    })
    void exactWavesOnEachLayout(String layout, double rate, String bounds, String method, double tolerance) {
        assumeTrue(
                Boolean.getBoolean("long") || !layout.equals("plane") || !method.equals("iterative"), "needs -Dlong");
        Path folder = DATA.resolve("layouts").resolve(layout);
        Box domain = Box.of(Stream.of(bounds.split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray());
        Image truth = DataFiles.readImage(folder.resolve("truth.npy"), "", domain);
        Sensors sensors = Sensors.at(DataFiles.readTable(folder.resolve("sensors.npy"), ""));
        try (Scan scan = Scan.openTraces(folder.resolve("pressure.npy"), "", sensors, rate, "sensor", "time")) {
            // A scan reads sensors in one plane as 2-D, so the frame gets the 3-D positions back.
            Traces frame = Traces.of(
                    sensors, scan.frame(0).time(), scan.frame(0).pressure().values());
            Estimate estimate = method(method).run(frame, Medium.uniform(1), truth.grid());
            assertThat(error(estimate, truth)).isLessThan(tolerance);
            if (method.equals("iterative")) {
                assertThat(estimate.findings()).extracting(Finding::code).isSubsetOf("limited_view");
            }
        }
    }

    /** The second scan is zero on half of the ring. */
    @ParameterizedTest
    @CsvSource({
        "time-reversal, accurate_full_data, micro_two_257, 0.015",
        "backprojection, accurate_full_data, micro_two_257, 0.005",
        "iterative, clean_180_data, micro257, 0.0025"
    })
    void aRingOfAnotherSolver(String method, String traces, String source, double tolerance) {
        Image truth = DataFiles.readImage(DATA.resolve("ring/" + source + ".npy"), "", SQUARE);
        try (Scan scan = Scan.openTraces(
                DATA.resolve("ring/" + traces + ".npy"), "", Sensors.ring(1, 360), 128, "time", "sensor")) {
            assertThat(error(method(method).run(scan.frame(0), Medium.uniform(1), truth.grid()), truth))
                    .isLessThan(tolerance);
        }
    }
}
