package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Interval;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.GaussianBlur;
import carleman.numerics.internal.Lbfgs;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Improves a {@link SpeedModel} in one band, with its outline and its rays held fixed. It minimises the
 * {@link InitialVelocityMisfit} plus the total variation of the contrast.
 *
 * <p>A change of the model is a vector in the order of that misfit's unknowns, with the contrast in place of the
 * refractive index. The constants were chosen on simulated bodies with two to four organs.
 */
final class SpeedMapStage {
    /** The cells of the map across the body. With 72 the error fell by less than a tenth. */
    private static final double CELLS = 48;

    /** The pixels in a wavelength. A fourth did not lower the error. */
    private static final double PIXELS_PER_WAVE = 3;

    /** The views for each wavelength across the body. Fewer alias, and more did not lower the error. */
    private static final double VIEWS_PER_WAVE = 9;

    /** Each step is blurred over this many wavelengths, so that the broad features are fitted first. */
    private static final double STEP_BLUR = 0.5;

    /** The weight of the total variation, with lengths in diameters of the body. Half of it let streaks through. */
    private static final double VARIATION = 0.05;

    /** The total variation is rounded off below this difference between neighbours, which is about 1 m/s. */
    private static final double ROUNDING = 5e-4;

    /**
     * A delay acts almost like a layer at the rim of the body, so it needs a prior. The sensors are either ideal or have
     * a response of any size, which a penalty of this weight on the logarithm of the delay and the phase expresses. With a
     * third of it, the delay drifted on arcs. The logarithm is rounded off below the second number, in radians.
     */
    private static final double RESPONSE = 0.003;

    private static final double IDEAL = 0.05;

    /** The size of a step in the delay and in the phase, in radians. */
    private static final double ANGLE = 0.5;

    /** The unknown that shifts all travel times. The bath's speed and a delay act almost alike, so at most one is fitted. */
    enum Timing {
        BATH,
        DELAY,
        NONE
    }

    private final SpeedModel start;
    private final BodyRegion body;
    private final double frequency;
    private final Grid grid;
    private final int nodes;
    private final double[] share;
    private final double[] contrast;
    private final InitialVelocityMisfit misfit;
    private final GaussianBlur blur;

    /** The change of contrast that shifts a wave by a tenth of its length as it crosses the body. */
    private final double unit;

    /** The size of a step in each unknown, which is 0 for one that is held fixed. */
    private final double[] scales;

    private final double phase;

    /** @param waves how many wavelengths of the band fit across the body */
    SpeedMapStage(Traces traces, SpeedModel start, BodyRegion body, double waves, Timing timing) {
        this.start = start;
        this.body = body;
        double wavelength = body.diameter() / waves;
        frequency = start.bath() / wavelength;
        grid = Grid.withSpacing(body.box(), body.diameter() / CELLS);
        share = start.shares(grid.coordinates());
        contrast = start.contrast().sample(grid.coordinates());
        nodes = share.length;
        double[] center = body.box().center();
        misfit = new InitialVelocityMisfit(
                traces,
                new OppositeViewWeights(
                        body.layout(),
                        body.points(wavelength / PIXELS_PER_WAVE),
                        center,
                        2 * Math.PI / (VIEWS_PER_WAVE * waves)),
                frequency,
                start,
                grid);
        double blurCells = STEP_BLUR * CELLS / waves;
        blur = new GaussianBlur(grid.shape(), blurCells);
        unit = 0.1 / waves;
        scales = new double[nodes + InitialVelocityMisfit.SCALARS];
        Arrays.fill(scales, 0, nodes, unit * blurCells * Math.sqrt(waves));
        double distance = SensorLayout.distances(traces.sensors(), center).getAverage();
        scales[nodes + InitialVelocityMisfit.STRETCH] = timing == Timing.BATH ? unit * body.diameter() / distance : 0;
        scales[nodes + InitialVelocityMisfit.DELAY] = timing == Timing.DELAY ? ANGLE : 0;
        scales[nodes + InitialVelocityMisfit.PHASE] = ANGLE;
        phase = misfit.bestPhase();
    }

    /** Returns the change of the model that a number of steps find. */
    double[] minimise(int steps) {
        return change(Lbfgs.minimise(this::objective, new double[scales.length + 1], steps));
    }

    /** Converts the unknowns of the search to a change. Their last one adds to the contrast of the whole body. */
    private double[] change(double[] unknowns) {
        double[] change = Arrays.copyOf(unknowns, scales.length);
        System.arraycopy(blur.apply(Arrays.copyOf(unknowns, nodes)), 0, change, 0, nodes);
        Arrays.setAll(change, i -> scales[i] * change[i] + (i < nodes ? unit * unknowns[scales.length] : 0));
        return change;
    }

    /** Returns the function that is minimised, of the unknowns of the search. */
    Lbfgs.Evaluation objective(double[] unknowns) {
        double[] change = change(unknowns);
        Lbfgs.Evaluation fit = misfit(change);
        double[] byChange = fit.gradient();
        double value = fit.value() + variation(Tensors.sum(contrast, 1, Arrays.copyOf(change, nodes)), byChange);
        double[] gradient = Arrays.copyOf(byChange, unknowns.length);
        gradient[scales.length] = unit * Arrays.stream(byChange, 0, nodes).sum();
        System.arraycopy(blur.adjoint(Arrays.copyOf(byChange, nodes)), 0, gradient, 0, nodes);
        for (int i = 0; i < scales.length; i++) {
            gradient[i] *= scales[i];
        }
        return new Lbfgs.Evaluation(value, gradient);
    }

    /** Returns the misfit of the model that the stage starts from, and its gradient. */
    Lbfgs.Evaluation misfit() {
        return misfit(new double[scales.length]);
    }

    /** Returns the misfit after a change of the model, with the penalty on the response, and its gradient. */
    Lbfgs.Evaluation misfit(double[] change) {
        double[] unknowns = change.clone();
        Arrays.setAll(unknowns, i -> i < nodes ? share[i] * change[i] : change[i]);
        unknowns[nodes + InitialVelocityMisfit.PHASE] += phase;
        Lbfgs.Evaluation fit = misfit.at(unknowns);
        for (int i = 0; i < nodes; i++) {
            fit.gradient()[i] *= share[i];
        }
        int delay = nodes + InitialVelocityMisfit.DELAY;
        int turn = nodes + InitialVelocityMisfit.PHASE;
        double x = 2 * Math.PI * frequency * start.delay() + unknowns[delay];
        double y = Math.IEEEremainder(unknowns[turn], Math.PI);
        double square = x * x + y * y + IDEAL * IDEAL;
        fit.gradient()[delay] += RESPONSE * x / square;
        fit.gradient()[turn] += RESPONSE * y / square;
        return new Lbfgs.Evaluation(fit.value() + RESPONSE * Math.log(Math.sqrt(square) / IDEAL), fit.gradient());
    }

    /** Returns the weighted total variation of a contrast, and adds its gradient to an array. */
    private double variation(double[] values, double[] gradient) {
        double weight = VARIATION / CELLS;
        int stride = grid.points(1);
        double sum = 0;
        for (int i = 0; i < nodes; i++) {
            int nextX = i + stride < nodes ? i + stride : i;
            int nextY = (i + 1) % stride > 0 ? i + 1 : i;
            double x = values[nextX] - values[i];
            double y = values[nextY] - values[i];
            double norm = Math.sqrt(x * x + y * y + ROUNDING * ROUNDING);
            sum += weight * norm;
            gradient[nextX] += weight * x / norm;
            gradient[nextY] += weight * y / norm;
            gradient[i] -= weight * (x + y) / norm;
        }
        return sum;
    }

    /** Returns the model after a change, with the speeds of the body kept within a range. */
    SpeedModel changed(double[] change, Interval speeds) {
        double bath = start.bath() / (1 + change[nodes + InitialVelocityMisfit.STRETCH]);
        double[] values = new double[nodes];
        Arrays.setAll(
                values,
                i -> Math.max(bath / speeds.high() - 1, Math.min(bath / speeds.low() - 1, contrast[i] + change[i])));
        return new SpeedModel(
                bath,
                start.share(),
                Image.of(grid, values),
                start.delay() + change[nodes + InitialVelocityMisfit.DELAY] / (2 * Math.PI * frequency),
                phase + change[nodes + InitialVelocityMisfit.PHASE]);
    }

    Grid grid() {
        return grid;
    }

    BodyRegion body() {
        return body;
    }

    /** Returns the number of independent values in the image, which has one in a square of half a wavelength. */
    double independentPixels() {
        return misfit.brightPixels() * Math.pow(2 / PIXELS_PER_WAVE, 2);
    }

    /** Returns the length of a change. */
    int unknowns() {
        return scales.length;
    }

    /** Returns a typical change of each unknown that is not the contrast. */
    List<double[]> timingChanges() {
        return IntStream.range(nodes, scales.length)
                .mapToObj(at -> {
                    double[] change = new double[scales.length];
                    change[at] = scales[at];
                    return change;
                })
                .toList();
    }
}
