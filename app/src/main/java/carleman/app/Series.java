package carleman.app;

import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.reduction.internal.PowerSpectrum;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reconstructs frame after frame in constant memory. An instance belongs to one thread. */
public final class Series {

    private final Medium medium;
    private final Grid pixels;
    private final Settings settings;
    private final Consumer<Progress> listener;
    private @Nullable Acquisition acquisition;
    private @Nullable Pipeline pipeline;
    private @Nullable Plan plan;
    private boolean heard;

    Series(Medium medium, Grid pixels, Settings settings, Consumer<Progress> listener) {
        this.medium = medium;
        this.pixels = pixels;
        this.settings = settings;
        this.listener = listener;
    }

    /** Reconstructs one frame of pressure on a ring, an arc or a box. */
    public Result run(Traces traces) {
        listener.accept(new Progress("Finding the Cauchy data of the traces", 0));
        if (acquisition == null || !acquisition.fits(traces)) {
            // A channel that dies during a scan changes the sensors, but not the resolution.
            acquisition = Acquisition.of(
                    traces, medium, pixels.box(), acquisition == null ? settings : acquisition.settings());
        }
        CauchyData data = acquisition.cauchyData(traces);
        Plan own = Plan.of(data, medium, acquisition.settings());
        PowerSpectrum recorded = PowerSpectrum.of(
                List.of(traces.values()), traces.time(), traces.time().duration());
        List<String> warnings = new ArrayList<>(acquisition.warnings());
        warnings.addAll(Diagnosis.ofStart(List.of(traces.values()), traces.time(), recorded));
        return run(data, own, own.spectrum().withNoiseOf(recorded, own.band()), warnings, acquisition.isComplete());
    }

    /** Reconstructs one frame of Cauchy data. */
    public Result run(CauchyData data) {
        Plan own = Plan.of(data, medium, settings);
        List<double[]> sides =
                IntStream.range(0, data.sides()).mapToObj(data::dirichlet).toList();
        return run(data, own, own.spectrum(), Diagnosis.ofStart(sides, data.time(), own.spectrum()), true);
    }

    private Result run(CauchyData data, Plan own, PowerSpectrum spectrum, List<String> earlier, boolean complete) {
        if (pixels.dimension() != data.sensors().dimension()) {
            throw new IllegalArgumentException(
                    "the data are " + data.sensors().dimension() + "-D, but the image is not");
        }

        if (plan == null || !plan.serves(own)) {
            plan = own;
        }

        List<Attempt> attempts = new ArrayList<>();
        for (Remedy remedy : Remedy.ladder(plan)) {
            attempts.add(attempt(remedy, data, spectrum));
            if (attempts.get(attempts.size() - 1).trusted()) {
                break;
            }
        }
        Attempt chosen = Collections.min(
                attempts,
                Comparator.comparing((Attempt a) -> !a.trusted())
                        .thenComparingDouble(a -> a.verdict().excess()));
        List<String> warnings = new ArrayList<>(earlier);
        warnings.addAll(Diagnosis.ofData(data, plan, spectrum));
        warnings.addAll(Diagnosis.ofResult(medium, chosen, attempts.size(), complete));
        Image image = Image.sampling(chosen.solution().pressure(), pixels);
        if (spectrum.energy(Double.POSITIVE_INFINITY) == 0 && !heard) {
            // A blank first frame must not set the resolution of the rest.
            acquisition = null;
            plan = null;
        }
        heard = plan != null;
        return new Result(image, chosen, attempts, spectrum.noiseLevel(), warnings);
    }

    private Attempt attempt(Remedy remedy, CauchyData data, PowerSpectrum spectrum) {
        if (!remedy.name().isEmpty()) {
            listener.accept(new Progress("Not trusted; trying " + remedy.name(), 0));
        }
        if (pipeline == null || !pipeline.serves(data, remedy.settings())) {
            // Dropped first, so that the old arrays and the new never share the heap.
            pipeline = null;
            pipeline = new Pipeline(data.sensors(), data.time(), medium, remedy.settings(), listener);
        }
        Pipeline.Solution solution = pipeline.solve(data);
        Verdict verdict;
        if (medium.isLinear() || !settings.verdict()) {
            verdict = Verdict.ofMinimiser(solution, spectrum);
        } else {
            listener.accept(new Progress("Simulating from the result, to check it", 0));
            verdict = Verdict.bySimulation(pipeline, solution, data, medium, spectrum);
        }
        return new Attempt(remedy.name(), remedy.settings(), solution, verdict);
    }
}
