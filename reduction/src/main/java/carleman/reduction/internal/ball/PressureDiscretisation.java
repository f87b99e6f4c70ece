package carleman.reduction.internal.ball;

import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.numerics.internal.Harmonics;
import carleman.numerics.internal.Lazy;
import carleman.numerics.internal.LruCache;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.MatrixCache;
import carleman.numerics.internal.PackedMatrix;
import carleman.reduction.KlibanovBasis;
import carleman.reduction.internal.Discretisation;
import carleman.reduction.internal.PhiSettings;
import carleman.reduction.internal.ReducedSystem;
import carleman.reduction.internal.Resolution;
import carleman.reduction.internal.Scaling;
import carleman.reduction.internal.TimeModes;
import carleman.reduction.internal.sensors.ContinuedPressure;
import carleman.reduction.internal.sensors.OrderTransfer;
import carleman.solver.internal.ContractionMap;
import carleman.solver.internal.MinimiserOutput;
import carleman.solver.internal.ball.LinearInverse;
import carleman.solver.internal.ball.OrderResponses;
import carleman.solver.internal.ball.SpectralBall;
import java.util.Arrays;
import java.util.concurrent.ForkJoinTask;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * The {@link BallDiscretisation} of a linear wave under a flat weight, for pressure on a ring or a sphere. The
 * continuation to Cauchy data, their projection on the basis and Φ are all linear, and each keeps the angular orders
 * apart. They are multiplied into one {@link LinearInverse}, so a frame needs neither its Cauchy data nor W. Threads
 * may share an instance.
 */
public final class PressureDiscretisation implements Discretisation<ContinuedPressure> {
    /** The inverses that are cached, for frames that differ in their band. */
    private static final int KEPT = 3;

    private record Operator(OrderTransfer transfer, Resolution resolution, double rho, double epsilon) {}

    private record Prepared(TimeModes modes, LinearInverse inverse) {}

    /** What the minimiser depends on in scaled units, where the sound speed plays no part. */
    private record Scaled(int dimension, int orders, Resolution resolution, double rho, double epsilon) {}

    private record Minimiser(TimeModes modes, OrderResponses responses) {}

    private final Medium medium;
    private final MatrixCache cache;
    private final BallDiscretisation general;
    private final LruCache<Operator, Prepared> inverses = new LruCache<>(KEPT);

    /** @param general solves the system for whoever needs more of W than p */
    public PressureDiscretisation(Medium medium, BallDiscretisation general, MatrixCache cache) {
        this.cache = cache;
        this.medium = medium;
        this.general = general;
    }

    private static Harmonics harmonics(OrderTransfer transfer, Resolution resolution) {
        Harmonics continued = transfer.harmonics();
        return SpectralBall.harmonics(continued.dimension(), resolution.degree(), continued.orders());
    }

    @Override
    public void requireMemory(ContinuedPressure data, Resolution resolution, PhiSettings settings) {
        OrderTransfer transfer = data.byOrder();
        double matrices =
                LinearInverse.storage(harmonics(transfer, resolution), resolution.degree(), transfer.length());
        resolution.requireMemory(1 + matrices / resolution.setupStorage(), resolution.setupStorage());
    }

    @Override
    public ReducedSystem project(
            ContinuedPressure data, KlibanovBasis basis, Resolution resolution, PhiSettings settings) {
        OrderTransfer transfer = data.byOrder();
        Scaling scaling = Scaling.of(transfer.domain(), medium);
        Prepared prepared = inverses.get(
                new Operator(transfer, resolution, settings.rho(), settings.epsilon()),
                key -> prepare(transfer, scaling, basis, resolution, settings));
        Lazy<ReducedSystem> whole = new Lazy<>();
        return new PressureSystem(
                prepared,
                scaling,
                transfer.inputs(data.traces(), prepared.inverse.ball().harmonics()),
                () -> whole.get(() -> {
                    general.requireMemory(data.data(), resolution, settings);
                    return general.project(data.data(), basis, resolution, settings);
                }));
    }

    private Prepared prepare(
            OrderTransfer transfer, Scaling scaling, KlibanovBasis basis, Resolution resolution, PhiSettings settings) {
        Harmonics harmonics = harmonics(transfer, resolution);
        Function<Boolean, Minimiser> build = keeps -> {
            // The eigensystem in time is serial, so the radial modes are found meanwhile.
            ForkJoinTask<SpectralBall> ball = ForkJoinTask.adapt(
                            () -> new SpectralBall(harmonics.dimension(), resolution.degree(), harmonics.orders()))
                    .fork();
            TimeModes modes = new TimeModes(basis);
            return new Minimiser(
                    modes,
                    new OrderResponses(
                            ball.join(), settings.functional(medium, scaling, modes, resolution.degree()), keeps));
        };
        Minimiser minimiser = cache.shared(
                        new Scaled(
                                harmonics.dimension(),
                                harmonics.orders(),
                                resolution,
                                settings.rho(),
                                settings.epsilon()),
                        LinearInverse.storage(harmonics, resolution.degree(), 2 * resolution.modes()),
                        Minimiser.class,
                        () -> build.apply(true))
                .orElseGet(() -> build.apply(false));
        TimeModes modes = minimiser.modes;
        PackedMatrix projector = new PackedMatrix(
                modes.projector(transfer.time().samples(), transfer.time().step() / scaling.time())
                        .transposed());
        UnaryOperator<Matrix> ofSamples =
                map -> new Matrix(map.rows(), projector.rows(), projector.apply(map.values()));
        return new Prepared(
                modes,
                new LinearInverse(
                        minimiser.responses,
                        (order, response) -> transfer.compose(
                                order, ofSamples.apply(response.ofDirichlet()), ofSamples.apply(response.ofNeumann())),
                        cache));
    }

    /** The system of one frame. It finds p by itself, and leaves everything else to the {@code whole} system. */
    private record PressureSystem(Prepared prepared, Scaling scaling, double[] inputs, Supplier<ReducedSystem> whole)
            implements ReducedSystem {
        @Override
        public TimeModes modes() {
            return prepared.modes;
        }

        @Override
        public MinimiserOutput solveLinear(double[] factors, DoubleConsumer progress) {
            if (!Arrays.equals(factors, basisAt(0))) {
                throw new IllegalStateException("the inverse gives only the combination at t = 0");
            }
            return prepared.inverse.solve(inputs);
        }

        @Override
        public ScalarField field(double[] combination) {
            return new BallField(prepared.inverse.ball(), scaling, combination);
        }

        @Override
        public WeightRatio weightRatio() {
            return new WeightRatio(1, 1);
        }

        @Override
        public ContractionMap phi() {
            return whole.get().phi();
        }

        @Override
        public MinimiserOutput combine(double[] iterate, double[] factors) {
            return whole.get().combine(iterate, factors);
        }

        @Override
        public double interiorMisfit(double[] iterate) {
            return whole.get().interiorMisfit(iterate);
        }

        @Override
        public ScalarField unfilteredField(double[] combination) {
            return whole.get().unfilteredField(combination);
        }
    }
}
