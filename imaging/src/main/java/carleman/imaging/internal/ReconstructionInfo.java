package carleman.imaging.internal;

import carleman.forward.Box;
import java.util.Optional;

/** What a method can tell the {@link ImageCheck} about how it made an image. */
public sealed interface ReconstructionInfo {
    /** The variant of a fit that crosses the medium by rays. */
    String RAYS = "rays";

    /** Returns where sources may be, if the method was told. */
    Optional<Box> support();

    /**
     * The method treated the wave as linear, and used its pressure at the sensors.
     *
     * @param variant which form of it ran, or empty
     * @param needsPrediction whether the image is p itself, but the method has no misfit of its own
     */
    record FromPressure(String method, String variant, boolean needsPrediction, Optional<Box> support)
            implements ReconstructionInfo {
        /** Tells whether it summed along travel times, and took no account of the density or the absorption. */
        boolean isBackprojection() {
            return method.equals("backprojection");
        }

        /** Tells whether it takes the wave to have left when the record ends, which a fit does not. */
        boolean needsWholeWave() {
            return !method.equals("iterative");
        }
    }

    /**
     * The method solved for the wave that has these Cauchy data.
     *
     * @param simulated whether a nonlinear candidate was to be checked by simulating from it
     * @param attempts how many settings were tried
     */
    record FromCauchyData(
            CompletedCauchyData view,
            CarlemanSolution candidate,
            DataMisfit agreement,
            boolean simulated,
            int attempts,
            Optional<Box> support)
            implements ReconstructionInfo {}
}
