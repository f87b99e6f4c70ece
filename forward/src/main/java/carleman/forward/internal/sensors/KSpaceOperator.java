package carleman.forward.internal.sensors;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.internal.KSpaceStepper;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.PointInterpolator;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The operator for a medium that varies, by k-space steps on a padded grid. Step n is the Chebyshev polynomial T_n of
 * the half step, so the adjoint is Clenshaw's recurrence run backwards through the traces.
 */
final class KSpaceOperator implements LinearOperator {
    private final PeriodicGrid space;
    private final KSpaceStepper stepper;
    private final PointInterpolator[] probes;
    private final int[] nodes;
    private final int samples;
    private final int substeps;

    KSpaceOperator(Grid pixels, Medium medium, Sensors sensors, TimeAxis time) {
        space = PaddedDomain.around(pixels, sensors, medium.fastestSpeed() * time.duration());
        samples = time.samples();
        substeps = (int) substeps(pixels, medium, time);
        stepper = KSpaceStepper.periodic(space, PaddedDomain.fluid(space, medium), time.step() / substeps);
        probes = new PointInterpolator[sensors.count()];
        Arrays.setAll(probes, s -> new PointInterpolator(space, sensors.position(s)));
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

    private static double substeps(Grid pixels, Medium medium, TimeAxis time) {
        return Math.ceil(time.step() * medium.fastestSpeed() / (KSpaceStepper.COURANT * pixels.smallestSpacing()));
    }

    /** Returns about how many nodes times steps a wave takes. */
    static double work(Grid pixels, Medium medium, Sensors sensors, TimeAxis time) {
        Box extent = PaddedDomain.extent(pixels, sensors);
        return IntStream.range(0, pixels.dimension())
                .mapToDouble(
                        a -> (extent.axis(a).length() + medium.fastestSpeed() * time.duration()) / pixels.spacing(a))
                .reduce(substeps(pixels, medium, time) * time.samples(), (a, b) -> a * b);
    }

    @Override
    public double[] apply(double[] image) {
        stepper.restart();
        double[][] waves = new double[2][space.size()];
        for (int pixel = 0; pixel < nodes.length; pixel++) {
            waves[0][nodes[pixel]] = image[pixel];
        }
        double[] traces = new double[probes.length * samples];
        for (int step = 0; step <= (samples - 1) * substeps; step++) {
            for (int s = 0; s < probes.length && step % substeps == 0; s++) {
                traces[s * samples + step / substeps] = probes[s].read(waves[step % 2]);
            }
            stepper.step(waves[step % 2], waves[1 - step % 2], step == 0);
        }
        return traces;
    }

    @Override
    public double[] adjoint(double[] traces) {
        stepper.restart();
        double[][] waves = new double[2][space.size()];
        for (int step = (samples - 1) * substeps; step >= 0; step--) {
            stepper.stepAdjoint(waves[1 - step % 2], waves[step % 2], step == 0);
            for (int s = 0; s < probes.length && step % substeps == 0; s++) {
                probes[s].spread(traces[s * samples + step / substeps], waves[step % 2]);
            }
        }
        return Arrays.stream(nodes).mapToDouble(node -> waves[0][node]).toArray();
    }
}
