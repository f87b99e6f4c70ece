package carleman.imaging;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.LayoutCache;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.check.Finding;
import carleman.imaging.internal.ImageCheck;
import carleman.imaging.internal.ReconstructionInfo;
import carleman.imaging.internal.Verdict;
import carleman.numerics.internal.ColumnKernels;
import carleman.numerics.internal.LruCache;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/**
 * The steps that all linear methods share: it identifies the layout, prepares the inversion for it, and checks each
 * image.
 */
final class LinearImager implements Imager {
    private record Checked(
            Image image, Verdict verdict, boolean isQuantitative, double misfit, List<Double> history, String variant)
            implements Estimate {
        @Override
        public boolean trusted() {
            return verdict.trusted();
        }

        @Override
        public List<String> warnings() {
            return verdict.warnings();
        }

        @Override
        public List<Finding> findings() {
            return verdict.findings();
        }
    }

    private final String method;
    private final Box domain;
    private final Optional<Box> support;
    private final ImageCheck check;
    private final ObjDoubleConsumer<String> progress;
    private final Function<SensorLayout, Inversion> preparation;
    private final LayoutCache layouts = new LayoutCache();
    private final LruCache<SensorLayout, Inversion> prepared = new LruCache<>(1);

    LinearImager(
            String method,
            Medium medium,
            Grid pixels,
            Optional<Box> support,
            ObjDoubleConsumer<String> progress,
            Function<SensorLayout, Inversion> preparation) {
        this(method, pixels.box(), support, new ImageCheck(medium, pixels.box(), true), progress, preparation);
        Memory.require("An image of " + pixels.counts() + " points", 8, (double) pixels.size(), "Use fewer pixels");
    }

    private LinearImager(
            String method,
            Box domain,
            Optional<Box> support,
            ImageCheck check,
            ObjDoubleConsumer<String> progress,
            Function<SensorLayout, Inversion> preparation) {
        this.method = method;
        this.domain = domain;
        this.support = support;
        this.check = check;
        this.progress = progress;
        this.preparation = preparation;
    }

    @Override
    public Imager withoutCheck() {
        return new LinearImager(method, domain, support, check.disabled(), progress, preparation);
    }

    @Override
    public Estimate run(Measurement frame) {
        return runAll(List.of(frame)).get(0);
    }

    @Override
    public List<Estimate> runAll(List<? extends Measurement> frames) {
        List<Estimate> estimates = new ArrayList<>();
        while (estimates.size() < frames.size()) {
            Measurement first = frames.get(estimates.size());
            SensorLayout layout = layouts.of(first);
            Frames.requireDimension(layout, domain);
            estimates.addAll(runAlike(
                    layout,
                    frames.stream()
                            .skip(estimates.size())
                            .limit(ColumnKernels.FRAMES)
                            .takeWhile(frame -> frame.time().equals(first.time()) && layouts.of(frame) == layout)
                            .toList()));
        }
        return List.copyOf(estimates);
    }

    private List<Estimate> runAlike(SensorLayout layout, List<? extends Measurement> frames) {
        double[] factors = frames.stream()
                .mapToDouble(frame -> Tensors.normaliser(Frames.peak(frame)))
                .toArray();
        List<Measurement> scaled = IntStream.range(0, factors.length)
                .mapToObj(i -> Frames.scaled(factors[i], frames.get(i)))
                .toList();
        DoubleConsumer done = fraction -> progress.accept("Running " + method, fraction);
        done.accept(0);
        List<Inversion.Inverted> found = prepared.get(layout, preparation)
                .invert(scaled.stream().map(Measurement::pressure).toList(), done);
        return IntStream.range(0, factors.length)
                .mapToObj(i -> checked(scaled.get(i), layout, found.get(i), factors[i]))
                .toList();
    }

    private Estimate checked(Measurement scaled, SensorLayout layout, Inversion.Inverted found, double factor) {
        List<Double> history = List.copyOf(found.misfits());
        Verdict verdict = check.judge(
                scaled,
                layout,
                new ReconstructionInfo.FromPressure(
                        method, found.variant(), found.quantitative() && history.isEmpty(), support),
                found.image());
        Tensors.scale(found.image().values(), 0, found.image().values().length, 1 / factor);
        return new Checked(
                found.image(),
                verdict.and(found.findings()),
                found.quantitative(),
                history.isEmpty() ? verdict.misfit() : history.get(history.size() - 1),
                history,
                found.variant());
    }
}
