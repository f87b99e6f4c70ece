package carleman.imaging;

/**
 * The sums of delay-multiply-and-sum at the pixels of a block. With ŝ = s / √|s| and the weights w, the weighted mean of
 * the products of all pairs of sensors needs only one pass over the sensors:
 *
 * <pre>(|Σ w ŝ|² − Σ w² |s|) / ((Σ w)² − Σ w²).</pre>
 *
 * <p>The samples s are real, or complex for an envelope.
 */
final class PairProducts {
    private final float[] real;
    private final float[] imaginary;
    private final float[] magnitudes;
    private final float[] squaredWeights;

    PairProducts(int pixels) {
        real = new float[pixels];
        imaginary = new float[pixels];
        magnitudes = new float[pixels];
        squaredWeights = new float[pixels];
    }

    /** Adds the samples of one sensor, given as their real and imaginary parts. */
    void add(float[] weights, float[] inPhase, float[] inQuadrature) {
        for (int i = 0; i < real.length; i++) {
            float size = (float) Math.sqrt(inPhase[i] * inPhase[i] + inQuadrature[i] * inQuadrature[i]);
            float factor = size > 0 ? weights[i] / (float) Math.sqrt(size) : 0;
            real[i] += factor * inPhase[i];
            imaginary[i] += factor * inQuadrature[i];
            magnitudes[i] += weights[i] * weights[i] * size;
            squaredWeights[i] += weights[i] * weights[i];
        }
    }

    /**
     * Returns the mean product at a pixel, given Σ w there. It is 0 where the pairs disagree on average, and where there
     * is no pair.
     */
    double mean(int i, double weight) {
        double pairs = weight * weight - squaredWeights[i];
        double products = (double) real[i] * real[i] + (double) imaginary[i] * imaginary[i] - magnitudes[i];
        // With a single sensor, both differences are rounding errors of single precision.
        return pairs > 1e-5 * squaredWeights[i] ? Math.max(0, products) / pairs : 0;
    }
}
