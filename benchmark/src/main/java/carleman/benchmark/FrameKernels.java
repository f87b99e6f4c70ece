package carleman.benchmark;

import carleman.numerics.internal.ChordKernels;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.PackedMatrix;
import carleman.numerics.internal.PolarKernels;
import carleman.numerics.internal.PolarSpectrum;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The kernels of a frame on a ring or an arc, at about the sizes of the scans, on all cores. */
@State(Scope.Benchmark)
public class FrameKernels {
    /** A benchmark method, with its arithmetic operations. */
    record Work(String method, String title, double operations) {}

    private static final int TASKS = 180;
    private static final int SAMPLES = 1024;
    private static final int TRACES = 2 * TASKS;
    private static final int MODES = 96;
    private static final int INPUTS = 288;
    private static final int RADII = 368;
    private static final int AZIMUTHS = 648;
    private static final int FREQUENCIES = 256;
    private static final int SOURCES = 32;
    private static final int TAPS = PolarKernels.TAPS;

    static final List<Work> WORKS = List.of(
            new Work(
                    "traceSpectra",
                    "Fourier transforms of traces",
                    2.5 * TRACES * SAMPLES * Math.log(SAMPLES) / Math.log(2)),
            new Work("orders", "the matrix of each angular order, on one frame", 4.0 * TASKS * MODES * INPUTS),
            new Work("radialSeries", "the sums of radial polynomials", 9.0 * TASKS * MODES * RADII),
            new Work("pixels", "the interpolation to pixels", 2.0 * TASKS * RADII * TAPS * TAPS),
            new Work("circles", "an image's spectrum on circles", 2.0 * TASKS * SAMPLES * TAPS * (TAPS + 1)),
            new Work(
                    "chords",
                    "the check's delayed spectra, in single precision",
                    14.0 * TASKS * SOURCES * FREQUENCIES * ChordKernels.BLOCK));

    private final double[] table =
            new Random(1).doubles((long) RADII * AZIMUTHS).toArray();
    private final double[] traces =
            new Random(2).doubles((long) TRACES * SAMPLES).toArray();
    private final Fourier fourier = new Fourier(SAMPLES);
    private final List<PackedMatrix> matrices = IntStream.range(0, TASKS)
            .mapToObj(order -> new PackedMatrix(Matrix.of(MODES, INPUTS, (i, j) -> 1.0 / (1 + order + i + j))))
            .toList();
    private final double[] terms = Arrays.copyOf(table, MODES * PolarKernels.TERM);
    private final double[] radii = Arrays.copyOf(table, RADII);
    private final int[] entries =
            IntStream.range(0, RADII).map(i -> i / 2 * AZIMUTHS + i / 2).toArray();
    private final double[] axis = IntStream.range(0, 193).mapToDouble(i -> i).toArray();
    private final PolarSpectrum spectrum = new PolarSpectrum(new double[][] {axis, axis}, Math.PI);
    private final PolarSpectrum.Table ofImage = spectrum.table(Arrays.copyOf(table, axis.length * axis.length));
    private final List<PolarSpectrum.Circle> rings = IntStream.range(0, TASKS)
            .mapToObj(i -> spectrum.circle(Math.PI * i / TASKS, SAMPLES))
            .toList();
    private final double[][] results = new double[TASKS][RADII * TAPS];
    private final float[][] sums = new float[TASKS][2 * FREQUENCIES * ChordKernels.BLOCK];

    private static IntStream tasks() {
        return IntStream.range(0, TASKS).parallel();
    }

    @Benchmark
    public void traceSpectra() {
        fourier.forwardRows(
                TRACES,
                (row, values, at) -> System.arraycopy(traces, row * SAMPLES, values, at, SAMPLES),
                (row, values, at) -> System.arraycopy(values, at, results[row / 2], row % 2 * SAMPLES, SAMPLES));
    }

    @Benchmark
    public void orders() {
        tasks().forEach(l -> matrices.get(l).add(2, MODES, INPUTS, traces, 2 * l * INPUTS, results[l], 0));
    }

    @Benchmark
    public void radialSeries() {
        tasks().forEach(l ->
                PolarKernels.FASTEST.forWork(9L * MODES * RADII).sumSeries(terms, radii, radii, results[l]));
    }

    @Benchmark
    public void pixels() {
        tasks().forEach(l -> PolarKernels.FASTEST
                .forWork(2L * RADII * TAPS * TAPS)
                .sumRows(RADII, traces, table, entries, AZIMUTHS, results[l]));
    }

    @Benchmark
    public void circles() {
        tasks().forEach(l -> spectrum.read(rings.get(l), ofImage, results[l], 0));
    }

    @Benchmark
    public void chords() {
        tasks().forEach(l -> {
            float[] source = new float[2 * FREQUENCIES];
            float[] factors = new float[4 * ChordKernels.BLOCK];
            for (int i = 0; i < SOURCES; i++) {
                ChordKernels.FASTEST
                        .forWork(14L * FREQUENCIES * ChordKernels.BLOCK)
                        .addDelayed(source, factors, sums[l]);
            }
        });
    }
}
