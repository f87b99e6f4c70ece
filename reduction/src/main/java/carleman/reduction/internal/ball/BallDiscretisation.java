package carleman.reduction.internal.ball;

import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.RoundLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Coupling;
import carleman.numerics.internal.Harmonics;
import carleman.numerics.internal.LruCache;
import carleman.numerics.internal.Tensors;
import carleman.reduction.KlibanovBasis;
import carleman.reduction.internal.Discretisation;
import carleman.reduction.internal.PhiSettings;
import carleman.reduction.internal.ReducedSystem;
import carleman.reduction.internal.Resolution;
import carleman.reduction.internal.Scaling;
import carleman.reduction.internal.SpaceTimeWeight;
import carleman.reduction.internal.TimeModes;
import carleman.reduction.internal.TimeProjections;
import carleman.reduction.internal.sensors.RoundArray;
import carleman.solver.internal.ball.BallMinimiser;
import carleman.solver.internal.ball.BallNodes;
import carleman.solver.internal.ball.SpectralBall;
import java.util.function.UnaryOperator;

/**
 * Discretises Φ on a disc or a ball, by harmonics and Zernike polynomials, and minimises directly under any {@link
 * SpaceTimeWeight}. Its data are traces with their normal derivative, on a whole circle or sphere. Consecutive systems
 * with the same operator share their factorisation.
 */
public final class BallDiscretisation implements Discretisation<Traces> {
    /** The arrays at the nodes that Φ holds at once, and those that a gradient adds for each axis. */
    private static final int NODE_ARRAYS = 5;

    private static final int FOR_SLOPES = 2;

    private record Space(int dimension, int degree, int orders) {}

    private record Operator(
            Scaling scaling, SpectralBall ball, TimeModes modes, SpaceTimeWeight weight, double rho, double epsilon) {}

    private final Medium medium;
    private final LruCache<Sensors, RoundArray> arrays = new LruCache<>(1);
    private final TimeProjections times = new TimeProjections();
    private final LruCache<Space, SpectralBall> balls = new LruCache<>(2);
    private final LruCache<Operator, BallMinimiser> minimisers = new LruCache<>(1);

    public BallDiscretisation(Medium medium) {
        this.medium = medium;
    }

    private RoundArray array(Traces data) {
        return arrays.get(data.sensors(), sensors -> RoundArray.of((RoundLayout) SensorLayout.of(sensors)));
    }

    @Override
    public void requireMemory(Traces data, Resolution resolution, PhiSettings settings) {
        int dimension = data.sensors().dimension();
        Harmonics harmonics = SpectralBall.harmonics(
                dimension, resolution.degree(), array(data).orders());
        int components = Coupling.padded(resolution.modes());
        double unknowns = harmonics.size() * (resolution.degree() / 2.0) * components;
        double atNodes = BallNodes.count(harmonics, resolution.degree()) * components;
        double iteration = medium.isLinear()
                ? 0
                : (NODE_ARRAYS + FOR_SLOPES * dimension) * atNodes
                        + settings.iteration().arrays(unknowns) * unknowns;
        double total = BallMinimiser.storage(harmonics, resolution.degree(), components)
                + resolution.setupStorage()
                + iteration;
        double longest = medium.isLinear() ? resolution.setupStorage() : atNodes;
        resolution.requireMemory(total / longest, longest);
    }

    @Override
    public ReducedSystem project(Traces data, KlibanovBasis basis, Resolution resolution, PhiSettings settings) {
        RoundArray array = array(data);
        Scaling scaling = Scaling.of(array.layout().square(array.layout().radius()), medium);
        TimeProjections.Projection time = times.of(basis, data.time(), scaling);
        SpectralBall ball = balls.get(
                new Space(data.sensors().dimension(), resolution.degree(), array.orders()),
                space -> new SpectralBall(space.dimension(), space.degree(), space.orders()));
        BallMinimiser minimiser = minimisers.get(
                new Operator(scaling, ball, time.modes(), settings.steepWeight(), settings.rho(), settings.epsilon()),
                key -> new BallMinimiser(ball, settings.functional(medium, scaling, time.modes(), ball.degree())));
        UnaryOperator<double[]> project = traces -> array.analyse(time.apply(traces), ball.harmonics());
        return new BallSystem(
                medium,
                scaling,
                time.modes(),
                minimiser,
                new BallMinimiser.Data(
                        project.apply(data.values()),
                        Tensors.scaled(
                                scaling.length(),
                                project.apply(data.normalDerivative().orElseThrow()))),
                settings);
    }
}
