package carleman.reduction.internal.box;

import carleman.forward.Medium;
import carleman.forward.Nonlinearity;
import carleman.numerics.internal.Coupling;
import carleman.reduction.KlibanovBasis;
import carleman.reduction.internal.PhiSettings;
import carleman.reduction.internal.Resolution;
import carleman.reduction.internal.TimeModes;
import carleman.solver.internal.direct.DirectMinimiser;
import carleman.solver.internal.spectral.CoarseCorrection;
import carleman.solver.internal.spectral.SpectralAxis;
import carleman.solver.internal.spectral.SpectralBox;
import java.util.Arrays;
import java.util.Collections;
import java.util.Set;

/** Chooses the resolution and the constants of the {@link CoarseCorrection} that applies a steep weight on a box. */
final class BoxCorrection {
    /**
     * The most Neumann equations of one parity in the coarse correction. In 2-D that allows a degree of about 52, whose
     * factorisation takes three seconds.
     */
    private static final double MOST_EQUATIONS = 2800;

    /**
     * The factor of a misfit of the Dirichlet data in the coarse correction. A low one absorbs their noise, but leaves a
     * boundary layer that a G of ∇w would see. Both values gave the least errors on the problems of {@code check verdict}.
     */
    private static final double STIFFNESS = 5;

    private static final double STIFFNESS_FOR_SLOPES = 40;
    private static final Set<Nonlinearity.Argument> SLOPES =
            Set.of(Nonlinearity.Argument.WX, Nonlinearity.Argument.WY, Nonlinearity.Argument.WZ);

    /** The coarse N resolves a band this far below the coarse degree, which is as much as that degree can use. */
    private static final int COARSE_SPARE_DEGREES = 4;

    private BoxCorrection() {}

    static CoarseCorrection of(BoxEquations equations, Resolution resolution, PhiSettings settings) {
        Medium medium = equations.medium();
        double[] halfWidths = equations.scaling().halfWidths();
        Resolution coarse = coarse(resolution, halfWidths);
        TimeModes fewer = new TimeModes(KlibanovBasis.of(coarse.modes(), coarse.window()));
        SpectralBox box = new SpectralBox(
                Arrays.stream(halfWidths)
                        .mapToObj(half -> new SpectralAxis(coarse.degree(half), half))
                        .toList(),
                fewer.coupling().size());
        return new CoarseCorrection(
                equations.box(),
                box,
                equations.modes().projectionOnto(fewer),
                settings.functional(medium, equations.scaling(), fewer, coarse.degree()),
                Collections.disjoint(medium.nonlinearity().arguments(), SLOPES) ? STIFFNESS : STIFFNESS_FOR_SLOPES);
    }

    /** Returns the most doubles that a correction holds. About a quarter as many modes as equations have an amplitude. */
    static double storage(int dimension) {
        return (1 << dimension) * DirectMinimiser.storage(MOST_EQUATIONS, MOST_EQUATIONS / 4);
    }

    /** Returns the finest resolution, up to a given one, that the coarse correction can afford. */
    private static Resolution coarse(Resolution fine, double[] halfWidths) {
        for (int degree = fine.degree(); ; degree--) {
            int modes = Resolution.forBand(degree - COARSE_SPARE_DEGREES, fine.window())
                    .modes();
            Resolution coarse = new Resolution(degree, Math.min(fine.modes(), Coupling.padded(modes)), fine.window());
            int[] degrees = Arrays.stream(halfWidths).mapToInt(coarse::degree).toArray();
            if (CoarseCorrection.equations(degrees, Coupling.padded(coarse.modes())) <= MOST_EQUATIONS) {
                return coarse;
            }
        }
    }
}
