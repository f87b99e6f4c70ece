package carleman.reduction.internal.sensors;
import carleman.numerics.internal.Harmonics;
import carleman.forward.internal.HankelContinuation;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import carleman.forward.TimeAxis;
import carleman.forward.Box;
import carleman.forward.Traces;
import carleman.numerics.internal.Coupling;

/**
 * A {@link BallTransfer} as one linear map for each angular order, from a short {@linkplain #inputs input} to the samples of
 * the Cauchy data. That input is the part of each harmonic of the pressure on which they depend, at the lowest sampling
 * rate that keeps their band. Threads may share an instance.
 */
public final class OrderTransfer {
    /** The samples that are kept on both sides of that part, for the ringing of the low-pass. */
    private static final int MARGIN = 12;

    private final RoundArray array;
    private final Harmonics harmonics;
    private final InwardSampling sampling;
    private final HankelContinuation continuation;
    private final int frequencies;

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
        ofInput = new Fourier(Fourier.fastLength(2.0 * frequencies));
        ofOutput = new Fourier(transform.outputLength());
        double step = transform.period() / ofInput.size();
        first = (int) ((array.layout().radius() / sampling.reach() - 1) / step) - MARGIN;
        length = Math.min(ofInput.size(), Coupling.padded((int) (sampling.samplesRead() * transform.step() / step) + MARGIN - first));
        double[] ones = new double[array.rows(array.orders()) * 2 * frequencies];
        Arrays.setAll(ones, i -> 1 - i % 2);
        gains = continuation.spectra(ones);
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
        int period = ofInput.size();
        double[] rows = continuation.laplaceTransform(traces.values(), period);
        ofInput.inverse(rows);
        return array.analyseInOrder(kept(rows), wanted);
    }

    /** Returns the samples of the input, from rows that each hold one period. */
    private double[] kept(double[] rows) {
        int period = ofInput.size();
        int start = Math.floorMod(first, period);
        int before = Math.min(length, period - start);
        double[] kept = new double[rows.length / period * length];
        for (int row = 0; row < rows.length / period; row++) {
            System.arraycopy(rows, row * period + start, kept, row * length, before);
            System.arraycopy(rows, row * period, kept, row * length + before, length - before);
        }
        return kept;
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
        double[][] growths = {
            Tensors.scaled(scale, continuation.growth(0, samples)),
            Tensors.scaled(scale * sampling.reach(), continuation.growth(1, samples))
        };
        Matrix result = Matrix.zero(ofDirichlet.rows(), length);
        Fourier.inBatches(result.rows(), (from, count) -> {
            double[] spectra = new double[count * ofInput.size()];
            for (int part = 0; part < 2; part++) {
                double[] maps = (part == 0 ? ofDirichlet : ofNeumann).values();
                double[] rows = new double[count * ofOutput.size()];
                for (int row = 0; row < count; row++) {
                    for (int t = 0; t < samples; t++) {
                        rows[row * ofOutput.size() + t] = growths[part][t] * maps[(from + row) * samples + t];
                    }
                }
                ofOutput.forward(rows);
                for (int row = 0; row < count; row++) {
                    addTimesConjugate(gains[part], array.rows(order) * 2 * frequencies, rows, row * ofOutput.size(), spectra, row * ofInput.size());
                }
            }
            ofInput.inverse(spectra);
            System.arraycopy(kept(spectra), 0, result.values(), from * length, count * length);
        });
        return result;
    }

    private void addTimesConjugate(double[] gain, int gainAt, double[] x, int xAt, double[] sum, int at) {
        for (int i = 0; i < 2 * frequencies; i += 2) {
            sum[at + i] += gain[gainAt + i] * x[xAt + i] + gain[gainAt + i + 1] * x[xAt + i + 1];
            sum[at + i + 1] += gain[gainAt + i] * x[xAt + i + 1] - gain[gainAt + i + 1] * x[xAt + i];
        }
    }
}
