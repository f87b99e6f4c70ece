package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Property;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.KSpaceStepper;
import carleman.forward.internal.PowerLaw;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.forward.internal.sensors.FlatLayout;
import carleman.forward.internal.sensors.PaddedDomain;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.internal.DataWarnings;
import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.Taper;
import carleman.numerics.internal.Tensors;
import carleman.reduction.Conditioning;
import carleman.reduction.internal.traces.ModelGrid;
import carleman.reduction.internal.traces.PowerSpectrum;
import carleman.reduction.internal.traces.SourceSupport;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The wave of {@link TimeReversal}, stepped from the end of the record to its start. */
record TimeReversalSolver(SensorLayout layout, Medium medium, Grid pixels) {
    /**
     * The thickness of the absorbing layer in cells, and the number of its cells next to the sensors that are not
     * damped.
     */
    private static final int LAYER = 24;

    private static final double CLEARANCE = 2;

    /** The damping at the layer's far end, in nepers a cell. */
    private static final double ABSORPTION = 0.5;

    /**
     * For noise-free traces, absorption is compensated up to the frequency above which this fraction of their norm
     * remains.
     */
    private static final double NEGLIGIBLE = 1e-3;

    /** The compensation fades over this fraction of its cut-off, on either side. */
    private static final double CUTOFF_WIDTH = 0.3;

    Inversion.Inverted invert(Traces recorded, DoubleConsumer progress) {
        // Sensors on a box already form a grid, which is used for the wave.
        Grid grid = layout instanceof BoxLayout box
                ? box.grid()
                : ModelGrid.forTimeReversal(
                        recorded,
                        medium,
                        SourceSupport.of(Optional.empty(), recorded, layout, medium, pixels.box())
                                .box());
        Traces traces = layout instanceof BoxLayout ? recorded : carriedBy(grid, recorded);
        double[] values = playBack(traces, grid, progress).sample(pixels.coordinates());
        return new Inversion.Inverted(
                Image.of(pixels, Tensors.multiply(values, gains())),
                true,
                List.of(),
                layout instanceof BoxLayout
                        ? List.of()
                        : DataWarnings.ofGrid(
                                grid,
                                PowerSpectrum.of(recorded),
                                medium,
                                "Use method: backprojection, which has no such limit."),
                "");
    }

    /**
     * Returns the limited-view correction for each pixel. Sensors that cover a fraction of all directions recover that
     * fraction of the amplitude. The factor is at most 2, because edges that no sensor sees cannot be recovered.
     */
    private double[] gains() {
        List<SensorLayout.Element> elements = layout.isClosed() ? List.of() : layout.elements();
        return Tensors.sample(
                pixels.coordinates(), point -> layout.encloses(point) ? 1 / view(elements, point) : 0, true);
    }

    private double view(List<SensorLayout.Element> elements, double[] point) {
        if (elements.isEmpty() || elements.get(0).normal().length == 0) {
            return 1;
        }
        return layout instanceof FlatLayout ? 0.5 : Math.max(0.5, Math.min(1, SensorLayout.view(elements, point)));
    }

    /** Removes the frequencies that the grid would alias. */
    private Traces carriedBy(Grid grid, Traces traces) {
        double nyquist = medium.slowestSpeed() / (2 * grid.smallestSpacing());
        return nyquist > 0.5 / traces.time().step()
                ? traces
                : Conditioning.NONE
                        .withBand(0, ModelGrid.CARRIED * nyquist)
                        .apply(traces, grid.box(), medium.fastestSpeed());
    }

    private Image playBack(Traces traces, Grid grid, DoubleConsumer progress) {
        double h = grid.smallestSpacing();
        PeriodicGrid space = PaddedDomain.around(grid, layout.sensors(), 2 * LAYER * h);
        TimeAxis time = traces.time();
        int steps = (int) Math.ceil(time.duration() * medium.fastestSpeed() / (KSpaceStepper.COURANT * h));
        double dt = time.duration() / steps;
        KSpaceStepper stepper =
                KSpaceStepper.periodic(space, PaddedDomain.fluid(space, medium), dt, compensation(traces, grid));
        List<DirichletNode> drivers =
                DirichletNode.along(space, layout, pixels.box().center(), 1 / (medium.backgroundSpeed() * time.step()));
        double[] damping = damping(space, grid, medium.backgroundSpeed() * dt / h);
        double[] now = new double[space.size()];
        if (layout.surrounds()) {
            // A 2-D wave leaves a nearly constant tail. Starting from that value instead of zero removes an offset from
            // the image.
            Arrays.fill(
                    now,
                    drivers.stream()
                            .mapToDouble(driver -> traces.values()[(driver.first() + 1) * time.samples() - 1])
                            .average()
                            .orElse(0));
        }
        double[] later = now.clone();
        for (int step = steps; step >= 0; step--) {
            stepper.step(now, later, false);
            double[] earlier = Tensors.multiply(later, damping);
            later = Tensors.multiply(now, damping);
            now = earlier;
            for (DirichletNode driver : drivers) {
                now[driver.node()] = driver.value(traces, step * dt / time.step());
            }
            progress.accept(1 - (double) step / steps);
        }
        return PaddedDomain.image(space, now);
    }

    /**
     * Returns the factor of the absorption at each frequency. It is −1, which compensates the loss, up to the frequency
     * where noise dominates or the gain becomes too large, and 0 beyond.
     */
    private DoubleUnaryOperator compensation(Traces traces, Grid grid) {
        if (!medium.absorption().isPresent()) {
            return frequency -> 0;
        }
        Property coefficient = medium.absorption().coefficient();
        double inside = grid.box().halfWidth();
        double outside = Math.max(
                0, SensorLayout.distances(traces.sensors(), grid.box().center()).getMax() - inside);
        double cutoff = Math.min(
                PowerSpectrum.of(traces).bandwidth(NEGLIGIBLE),
                PaddedDomain.law(medium)
                        .frequencyLosing(
                                PowerLaw.MOST_COMPENSATED,
                                coefficient.greatest() * inside + coefficient.background() * outside));
        return frequency -> -Taper.step(frequency, (1 + CUTOFF_WIDTH) * cutoff, (1 - CUTOFF_WIDTH) * cutoff);
    }

    /**
     * The layer is centred on what it surrounds, not on the nodes, so that it does not matter which way the axes point.
     */
    private double[] damping(PeriodicGrid space, Grid grid, double courant) {
        double[][] factors = new double[space.dimension()][];
        for (int axis = 0; axis < factors.length; axis++) {
            int n = space.points(axis);
            double middle = space.position(
                    axis, PaddedDomain.extent(grid, layout.sensors()).axis(axis).center());
            factors[axis] = IntStream.range(0, n)
                    .mapToDouble(i -> Math.abs(n / 2.0 - Math.abs(i - middle)))
                    .map(fromSeam -> Math.max(0, 1 - fromSeam / (LAYER - CLEARANCE)))
                    .map(depth -> Math.exp(-ABSORPTION * courant * depth * depth))
                    .toArray();
        }
        return Tensors.outer(factors, (a, b) -> a * b);
    }
}
