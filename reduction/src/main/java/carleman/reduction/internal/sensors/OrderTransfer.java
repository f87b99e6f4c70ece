package carleman.reduction.internal.sensors;

import carleman.forward.Box;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.HankelContinuation;
import carleman.numerics.internal.Coupling;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Harmonics;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;

/**
 * A {@link BallTransfer} as one linear map for each angular order, from a short {@linkplain #inputs input} to the
 * samples of the Cauchy data. That input is the part of each harmonic of the pressure on which they depend, at the
 * lowest sampling rate that keeps their band. If that would shorten it little, it keeps the rate of the record. Threads
 * may share an instance.
 */
public final class OrderTransfer {
    /** The samples that are kept on both sides of that part, for the ringing of the low-pass. */
    private static final int MARGIN = 12;

    /** Resampling takes as long as the products do, so it must shorten the input by this factor. */
    private static final double WORTH_RESAMPLING = 1.5;

    /** It is also needed to shift traces, if offsets from the surface turn the shortest wave by this many radians. */
    private static final double ROUNDNESS = 1e-4;

    private final RoundArray array;
    private final Harmonics harmonics;
    private final InwardSampling sampling;
    private final HankelContinuation continuation;
    private final int frequencies;
    private final boolean isResampled;

    /** The transforms over one period, at the rates of the input and of the Cauchy data. */
    private final Fourier ofInput;

    private final Fourier ofOutput;

    /** The first sample of the input within its period, which may be negative, and the number of samples. */
    private final int first;

    private final int length;

    /** The gains to the Dirichlet and to the Neumann data, as [row of the array's transform, frequency]. */
    private final double[][] gains;

    OrderTransfer(RoundArray array, Harmonics harmonics, InwardSampling sampling, HankelContinuation continuation) {
        this.array = array;
        this.harmonics = harmonics;
        this.sampling = sampling;
        this.continuation = continuation;
        HankelContinuation.Transform transform = sampling.transform();
        frequencies = transform.passband().length;
        ofOutput = new Fourier(transform.outputLength());
        int least = Fourier.fastestLength(2.0 * frequencies);
        double step = transform.period() / least;
        int start = (int) ((array.layout().radius() / sampling.reach() - 1) / step) - MARGIN;
        int resampled = Math.min(
                least, Coupling.padded((int) (sampling.samplesRead() * transform.step() / step) + MARGIN - start));
        isResampled = sampling.samplesRead() > WORTH_RESAMPLING * resampled
                || Tensors.maxAbs(array.scaled(sampling.reach()).offsets()) * sampling.band() > ROUNDNESS;
        ofInput = new Fourier(isResampled ? least : transform.length());
        first = isResampled ? start : 0;
        length = isResampled ? resampled : sampling.samplesRead();
        double[] passed = new double[array.rows(array.orders()) * 2 * frequencies];
        Arrays.setAll(passed, i -> i % 2 == 1 ? 0 : isResampled ? 1 : transform.passband()[i / 2 % frequencies]);
        gains = continuation.spectra(passed);
    }

    /** Returns the square or the cube around the circle or the sphere of the Cauchy data. */
    public Box domain() {
        return array.layout().square(sampling.reach());
    }

    /** Returns the harmonics that are continued. */
    public Harmonics harmonics() {
        return harmonics;
    }

    /** Returns the sampling of the Cauchy data. */
    public TimeAxis time() {
        return sampling.time();
    }

    /** Returns the length of the input of one harmonic. */
    public int length() {
        return length;
    }

    /** Returns the inputs of the first harmonics, as [harmonic, sample]. */
    public double[] inputs(Traces traces, Harmonics wanted) {
        return array.analyseInOrder(
                isResampled
                        ? samples(continuation.laplaceTransform(traces.values()))
                        : continuation.damped(traces.values()),
                wanted);
    }

    /** Takes [row, frequency] to the samples of the input. */
    private double[] samples(double[] spectra) {
        int start = Math.floorMod(first, ofInput.size());
        int before = Math.min(length, ofInput.size() - start);
        int rows = spectra.length / (2 * frequencies);
        double[] samples = new double[rows * length];
        ofInput.inverseRows(
                rows,
                (row, spectrum, at) -> System.arraycopy(spectra, row * 2 * frequencies, spectrum, at, 2 * frequencies),
                (row, period, at) -> {
                    System.arraycopy(period, at + start, samples, row * length, before);
                    System.arraycopy(period, at, samples, row * length + before, length - before);
                });
        return samples;
    }

    /**
     * Returns a linear map of the Cauchy data of one order as a map of its input, [output, sample].
     *
     * @param ofDirichlet the map of the first samples of the Dirichlet data, [output, sample]
     * @param ofNeumann likewise, for the derivative by the radius in units of that of the domain
     */
    public Matrix compose(int order, Matrix ofDirichlet, Matrix ofNeumann) {
        int samples = ofDirichlet.columns();
        double scale = (double) ofInput.size() / ofOutput.size();
        double[] spectra = new double[ofDirichlet.rows() * 2 * frequencies];
        for (int part = 0; part < 2; part++) {
            double[] maps = (part == 0 ? ofDirichlet : ofNeumann).values();
            double[] growth =
                    Tensors.scaled(part == 0 ? scale : scale * sampling.reach(), continuation.growth(part, samples));
            double[] gain = gains[part];
            ofOutput.forwardRows(
                    ofDirichlet.rows(),
                    (row, values, at) -> {
                        for (int t = 0; t < samples; t++) {
                            values[at + t] = growth[t] * maps[row * samples + t];
                        }
                    },
                    (row, spectrum, at) -> addTimesConjugate(
                            gain, array.rows(order) * 2 * frequencies, spectrum, at, spectra, row * 2 * frequencies));
        }
        return new Matrix(ofDirichlet.rows(), length, samples(spectra));
    }

    private void addTimesConjugate(double[] gain, int gainAt, double[] x, int xAt, double[] sum, int at) {
        for (int i = 0; i < 2 * frequencies; i += 2) {
            sum[at + i] += gain[gainAt + i] * x[xAt + i] + gain[gainAt + i + 1] * x[xAt + i + 1];
            sum[at + i + 1] += gain[gainAt + i] * x[xAt + i + 1] - gain[gainAt + i + 1] * x[xAt + i];
        }
    }
}
