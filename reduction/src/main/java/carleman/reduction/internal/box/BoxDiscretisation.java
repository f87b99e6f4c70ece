package carleman.reduction.internal.box;

import carleman.forward.CauchyData;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.internal.sensors.PaddedDomain;
import carleman.numerics.internal.KernelWarmUp;
import carleman.numerics.internal.LruCache;
import carleman.numerics.internal.Tensors;
import carleman.reduction.KlibanovBasis;
import carleman.reduction.internal.Discretisation;
import carleman.reduction.internal.InteriorWave;
import carleman.reduction.internal.PhiSettings;
import carleman.reduction.internal.ReducedSystem;
import carleman.reduction.internal.Resolution;
import carleman.reduction.internal.Scaling;
import carleman.reduction.internal.SpaceTimeWeight;
import carleman.reduction.internal.TimeModes;
import carleman.solver.CarlemanWeight;
import carleman.solver.internal.ContractionMap;
import carleman.solver.internal.MinimiserOutput;
import carleman.solver.internal.spectral.CoarseCorrection;
import carleman.solver.internal.spectral.Functional;
import carleman.solver.internal.spectral.LowMemoryMinimiser;
import carleman.solver.internal.spectral.SpectralBox;
import carleman.solver.internal.spectral.SpectralMinimiser;
import carleman.solver.internal.spectral.SpectralPhi;
import carleman.solver.internal.spectral.TwoGridPhi;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.DoubleConsumer;

/**
 * Discretises Φ on a box, by Legendre polynomials along each axis and preconditioned conjugate gradients. A {@link
 * SpaceTimeWeight} is applied by a {@link CoarseCorrection}. Consecutive systems with the same operator share their
 * minimiser.
 */
public final class BoxDiscretisation implements Discretisation<CauchyData> {
    /** The conjugate gradients do not converge under a larger weight ratio, so a steeper weight is flattened to it. */
    private static final double LARGEST_RATIO = 1e4;

    /** The tolerance of the conjugate gradients, relative to the norm of the data. */
    private static final double LINEAR_TOLERANCE = 1e-4;

    /** The low-memory solver starts from a better guess, so this tolerance gives it an equally accurate image. */
    private static final double LOW_MEMORY_TOLERANCE = 2e-4;

    /**
     * With variable coefficients the resolution omits 1e-3 of the data, so the image has converged at this tolerance.
     */
    private static final double VARIABLE_TOLERANCE = 3e-4;

    /** The tolerance for a residual, which is either a small part of the data or mostly noise. */
    private static final double CORRECTION_TOLERANCE = 1e-2;

    /** Φ is computed this many times more accurately than the changes that the iteration must detect. */
    private static final double INNER_MARGIN = 4;

    /** A weight whose logarithm varies by less than this is treated as constant, which saves two transforms a step. */
    private static final double FLAT = 1e-4;

    /** Systems with fewer unknowns are solved quickly in double precision, so they do not use the low-memory solver. */
    private static final double FEWEST_FOR_LOW_MEMORY = 1e6;

    /** The arrays of unknowns that the coarse correction adds. */
    private static final int CORRECTION_ARRAYS = 4;

    /** Everything that a minimiser depends on, besides the medium. */
    private record Operator(
            Scaling scaling, SpectralBox box, TimeModes modes, CarlemanWeight weight, double rho, double epsilon) {}

    private record WeightedOperator(Operator operator, SpaceTimeWeight weight) {}

    /** The low-memory minimiser also depends on the factors. A buffer compares them by value. */
    private record LowMemoryOperator(Operator operator, DoubleBuffer factors) {}

    private final Medium medium;
    private final BoxProjector projector;
    private final LruCache<Operator, SpectralMinimiser> minimisers = new LruCache<>(1);
    private final LruCache<LowMemoryOperator, LowMemoryMinimiser> lowMemoryMinimisers = new LruCache<>(1);

    private final LruCache<WeightedOperator, CoarseCorrection> corrections = new LruCache<>(1);

    public BoxDiscretisation(Medium medium) {
        this.medium = medium;
        projector = new BoxProjector(medium);
    }

    /** Returns whether a large system in a uniform linear medium uses the low-memory solver, whatever its box. */
    public static boolean allowsLowMemory(CarlemanWeight weight, double rho) {
        return LowMemoryMinimiser.takes(rho) && weight.equals(CarlemanWeight.PAPER);
    }

    /** Returns whether a weight is treated as constant on the largest scaled box, and so on any domain. */
    public static boolean isFlat(CarlemanWeight weight, int dimension) {

        double[] nearest = new double[dimension];
        Arrays.setAll(
                nearest,
                a -> a < weight.center().size()
                        ? Math.max(-1, Math.min(1, weight.center().get(a)))
                        : 0);
        return weight.lambda() == 0 || weight.log(nearest) < FLAT;
    }

    @Override
    public void requireMemory(CauchyData data, Resolution resolution, PhiSettings settings) {
        Scaling scaling = Scaling.of(data.sensors().box(), medium);
        double unknowns = resolution.unknowns(scaling.halfWidths());

        // The data and the matrices take about half an array of unknowns.
        double arrays = usesLowMemory(unknowns, scaling, settings)
                ? LowMemoryMinimiser.arrays(scaling.halfWidths().length, resolution.modes())
                : 0.5
                        + SpectralMinimiser.arrays(!PaddedDomain.isPlain(medium), logRatio(settings, scaling) >= FLAT)
                        + (medium.isLinear() && settings.steepWeight().isFlat()
                                ? 0
                                : SpectralPhi.ARRAYS + settings.iteration().arrays(unknowns));
        double coarse = BoxCorrection.storage(scaling.box().dimension());
        resolution.requireMemory(
                settings.steepWeight().isFlat() ? arrays : arrays + CORRECTION_ARRAYS + coarse / unknowns, unknowns);
        resolution.requireMemory(1, resolution.setupStorage());
    }

    @Override
    public ReducedSystem project(CauchyData data, KlibanovBasis basis, Resolution resolution, PhiSettings settings) {
        Scaling scaling = Scaling.of(data.sensors().box(), medium);
        boolean isLowMemory = usesLowMemory(resolution.unknowns(scaling.halfWidths()), scaling, settings);
        (isLowMemory ? KernelWarmUp.LOW_MEMORY : KernelWarmUp.GRADIENTS).start();
        return new BoxSystem(projector.project(data, basis, resolution), resolution, settings);
    }

    private boolean usesLowMemory(double unknowns, Scaling scaling, PhiSettings settings) {
        return unknowns > FEWEST_FOR_LOW_MEMORY
                && LowMemoryMinimiser.takes(settings.rho())
                && medium.isLinear()
                && PaddedDomain.isPlain(medium)
                && settings.steepWeight().isFlat()
                && logRatio(settings, scaling) < FLAT;
    }

    private static double logRatio(PhiSettings settings, Scaling scaling) {
        return settings.weight().logRatio(Tensors.scaled(-1, scaling.halfWidths()), scaling.halfWidths());
    }

    private final class BoxSystem implements ReducedSystem {
        private final BoxEquations equations;
        private final Resolution resolution;
        private final PhiSettings settings;
        private final Operator operator;
        private final double logRatio;

        BoxSystem(BoxEquations equations, Resolution resolution, PhiSettings settings) {
            this.equations = equations;
            this.resolution = resolution;
            this.settings = settings;
            operator = new Operator(
                    equations.scaling(),
                    equations.box(),
                    equations.modes(),
                    settings.weight(),
                    settings.rho(),
                    settings.epsilon());
            logRatio = logRatio(settings, equations.scaling());
        }

        @Override
        public TimeModes modes() {
            return equations.modes();
        }

        @Override
        public MinimiserOutput solveLinear(double[] factors, DoubleConsumer progress) {
            if (!settings.steepWeight().isFlat()) {
                return combine(phi().start(), factors);
            }
            double tolerance = settings.isCorrection()
                    ? CORRECTION_TOLERANCE
                    : PaddedDomain.isPlain(medium) ? LINEAR_TOLERANCE : VARIABLE_TOLERANCE;
            if (usesLowMemory(equations.box().size(), equations.scaling(), settings)) {
                return lowMemoryMinimisers
                        .get(
                                new LowMemoryOperator(operator, DoubleBuffer.wrap(factors)),
                                key -> new LowMemoryMinimiser(functional(), factors))
                        .solve(equations.data(), Math.max(LOW_MEMORY_TOLERANCE, tolerance));
            }
            return combine(loadedMinimiser().solveLinear(tolerance, progress), factors);
        }

        @Override
        public ContractionMap phi() {
            SpaceTimeWeight weight = settings.steepWeight();
            if (weight.isFlat()) {
                return flatPhi();
            }
            CoarseCorrection correction = corrections.get(
                    new WeightedOperator(operator, weight), key -> BoxCorrection.of(equations, resolution, settings));
            return weight.inNorm(
                    new TwoGridPhi(
                            flatPhi(),
                            correction,
                            settings.space(medium, equations.scaling(), modes(), resolution.degree())),
                    modes());
        }

        private SpectralPhi flatPhi() {
            double tolerance = Math.min(LINEAR_TOLERANCE, settings.iteration().tolerance()) / INNER_MARGIN;
            return new SpectralPhi(loadedMinimiser(), equations.data(), equations.forcing(settings), tolerance);
        }

        @Override
        public double interiorMisfit(double[] iterate) {
            return PaddedDomain.isPlain(medium) ? InteriorWave.misfit(flatPhi(), modes(), iterate) : Double.NaN;
        }

        @Override
        public ScalarField unfilteredField(double[] combination) {
            return new BoxField(combination, equations.box(), equations.scaling(), false);
        }

        @Override
        public MinimiserOutput combine(double[] iterate, double[] factors) {
            return minimiser().minimum(iterate, factors);
        }

        @Override
        public ScalarField field(double[] combination) {
            return BoxField.of(combination, equations, resolution);
        }

        @Override
        public WeightRatio weightRatio() {
            double steep = Math.exp(settings.steepWeight()
                    .logRatio(Tensors.norm(equations.scaling().halfWidths()), resolution.window()));
            return new WeightRatio(steep * Math.exp(logRatio), steep * Math.min(LARGEST_RATIO, Math.exp(logRatio)));
        }

        private SpectralMinimiser minimiser() {
            return minimisers.get(operator, key -> new SpectralMinimiser(functional()));
        }

        private SpectralMinimiser loadedMinimiser() {
            SpectralMinimiser minimiser = minimiser();
            minimiser.load(equations.data());
            return minimiser;
        }

        private Functional functional() {
            return equations.functional(weightAtNodes(), settings.rho(), settings.epsilon());
        }

        /**
         * Returns the weight divided by its geometric mean, which keeps it in balance with ρ, or nothing if it is flat.
         */
        private double[] weightAtNodes() {
            if (logRatio < FLAT) {
                return new double[0];
            }
            double[] logs = ScalarField.of(settings.weight()::log)
                    .sample(equations.box().nodes());
            double mean = Arrays.stream(logs).average().orElseThrow();
            double power = Math.min(1, Math.log(LARGEST_RATIO) / logRatio);
            return Arrays.stream(logs)
                    .map(log -> Math.exp(power * (log - mean)))
                    .toArray();
        }
    }
}
