package carleman.imaging.internal;

import carleman.forward.Box;
import java.util.Optional;

/** What the {@link ImageCheck} needs to know about how an image was made. */
public sealed interface ReconstructionInfo {
    /** The name of the variant of the least-squares fit that uses rays. */
    String RAYS = "rays";

    /** Returns the box in which sources may lie, if it was stated. */
    Optional<Box> support();

    /**
     * A linear method reconstructed the image from the pressure at the sensors.
     *
     * @param variant which form of the method ran, or empty
     * @param needsPrediction whether the check must compute the misfit, because the image is p but the method has no
     *     misfit of its own
     */
    record FromPressure(String method, String variant, boolean needsPrediction, Optional<Box> support)
            implements ReconstructionInfo {
        /** Returns whether the method summed along travel times, ignoring the density and the absorption. */
        boolean isBackprojection() {
            return method.equals("backprojection");
        }

        /**
         * Returns whether the method assumes that the wave has passed the sensors when the record ends. Least squares
         * do not.
         */
        boolean needsWholeWave() {
            return !method.equals("iterative");
        }
    }

    /**
     * The Carleman method reconstructed the image from these Cauchy data.
     *
     * @param simulated whether the check of a nonlinear result by simulation was turned on
     * @param searched whether steeper weights were tried after a failure
     */
    record FromCauchyData(
            CompletedCauchyData view,
            CarlemanSolution candidate,
            DataMisfit dataMisfit,
            boolean simulated,
            boolean searched,
            Optional<Box> support)
            implements ReconstructionInfo {}
}
