package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.internal.KSpaceStepper;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.PointProbe;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;

/**
 * The operator for a variable sound speed, by k-space steps on a padded grid. Step n is the Chebyshev polynomial T_n of
 * the half step, so the adjoint is Clenshaw's recurrence run backwards through the traces.
 */
final class SteppedOperator implements LinearOperator {
    private final PeriodicGrid space;
    private final KSpaceStepper stepper;
    private final PointProbe[] probes;
    private final int[] nodes;
    private final int samples;
    private final int substeps;

    SteppedOperator(Grid pixels, Medium medium, Sensors sensors, TimeAxis time) {
        space = Surroundings.around(pixels, sensors, medium.fastestSpeed() * time.duration());
        samples = time.samples();
        substeps = (int)
                Math.ceil(time.step() * medium.fastestSpeed() / (KSpaceStepper.COURANT * pixels.smallestSpacing()));
        stepper = Surroundings.stepper(space, medium, time.step() / substeps);
        probes = new PointProbe[sensors.count()];
        Arrays.setAll(probes, s -> new PointProbe(space, sensors.position(s)));
        int[] shape = space.shape();
        nodes = new int[Math.toIntExact(pixels.size())];
        Arrays.setAll(nodes, pixel -> {
            int[] indices = Tensors.indices(pixel, pixels.shape());
            Arrays.setAll(
                    indices,
                    a -> indices[a]
                            + (int) Math.round(
                                    space.position(a, pixels.box().axis(a).low())));
            return Tensors.flat(indices, shape);
        });
    }

    @Override
    public double[] apply(double[] image) {
        double[][] waves = new double[2][space.size()];
        for (int pixel = 0; pixel < nodes.length; pixel++) {
            waves[0][nodes[pixel]] = image[pixel];
        }
        double[] traces = new double[probes.length * samples];
        for (int step = 0; step <= (samples - 1) * substeps; step++) {
            for (int s = 0; s < probes.length && step % substeps == 0; s++) {
                traces[s * samples + step / substeps] = probes[s].read(waves[step % 2]);
            }
            stepper.stepValues(waves[step % 2], waves[1 - step % 2], step == 0, false);
        }
        return traces;
    }

    @Override
    public double[] adjoint(double[] traces) {
        double[][] waves = new double[2][space.size()];
        for (int step = (samples - 1) * substeps; step >= 0; step--) {
            stepper.stepValues(waves[1 - step % 2], waves[step % 2], step == 0, true);
            for (int s = 0; s < probes.length && step % substeps == 0; s++) {
                probes[s].spread(traces[s * samples + step / substeps], waves[step % 2]);
            }
        }
        return Arrays.stream(nodes).mapToDouble(node -> waves[0][node]).toArray();
    }
}
