package carleman.numerics.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rest of the suite runs on the vector kernels. This holds the plain ones to them. */
class FloatKernelsTest {
    private static final int LENGTH = 32;

    private static float[] floats(SplittableRandom random, int count) {
        return Tensors.floats(random.doubles(count, -1, 1).toArray());
    }

    private static float[][] rows(SplittableRandom random, int rows, int count) {
        return IntStream.range(0, rows).mapToObj(row -> floats(random, count)).toArray(float[][]::new);
    }

    private static <K> void assertAlike(K plain, K fastest, BiFunction<K, SplittableRandom, Stream<float[]>> run) {
        for (int seed = 0; seed < 5; seed++) {
            float[][] expected = run.apply(plain, new SplittableRandom(seed)).toArray(float[][]::new);
            float[][] found = run.apply(fastest, new SplittableRandom(seed)).toArray(float[][]::new);
            for (int i = 0; i < expected.length; i++) {
                assertThat(found[i]).containsExactly(expected[i], within(1e-4f));
            }
        }
    }

    @Test
    void lowMemorySteps() {
        assertAlike(new LowMemoryKernels(), LowMemoryKernels.FASTEST, (kernels, random) -> {
            Coupling coupling = Coupling.of(
                    random.doubles(LENGTH, 0, 9).toArray(),
                    random.doubles(LENGTH).toArray(),
                    random.doubles(LENGTH).toArray());
            LowMemoryKernels.Constants m =
                    kernels.constants(coupling, random.doubles(LENGTH).toArray());
            ModeRow block = new ModeRow(coupling, 0, 4, 0.1, 2);
            block.touch(0.7, 0, -0.4, 0);
            LowMemoryRow row = new LowMemoryRow(block, LENGTH, 0, LENGTH, 0);
            float[][] own = rows(random, 2, 2 * LENGTH);
            LowMemoryKernels.Work work = new LowMemoryKernels.Work(
                    own[0], own[1], rows(random, 2, 2 * LENGTH), rows(random, 2, 2 * LENGTH), new float[LENGTH]);
            for (int step = 0; step < 2; step++) {
                row.advance(0.3, 0.5);
                kernels.descend(m, row, 0.3f, 0.5f, work, work.pull()[1], LENGTH);
                kernels.precondition(m, row, work);
            }
            kernels.add(LENGTH, 2, work.scratch(), 0, own[0], 0, own[1], 0);
            float[] numbers = Tensors.floats(new double[] {row.product(), row.excess(), row.probedSolution()});
            return Stream.of(own[0], own[1], work.sums()[0], work.sums()[1], numbers);
        });
    }

    @Test
    void firstGuesses() {
        assertAlike(new Kernels(), Kernels.FASTEST, (kernels, random) -> {
            double[][] rows = new double[7][];
            Arrays.setAll(rows, row -> random.doubles(LENGTH).toArray());
            Coupling coupling = Coupling.of(rows[0], rows[1], rows[2]);
            ModeRow row = new ModeRow(coupling, 0, 0.4, 0.1, 2);
            row.touch(0.7, 0, -0.4, 0);
            kernels.guess(coupling, row, rows[3], rows[4], new double[][] {rows[5], rows[6]});
            double[] pivots = new double[3];
            kernels.pivots(coupling, 0.4, 2, pivots);
            return Stream.of(rows[4], rows[5], rows[6], pivots).map(Tensors::floats);
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void staggeredSteps(int dimension) {
        assertAlike(new StaggeredKernels(), StaggeredKernels.FASTEST, (kernels, random) -> {
            int[] strides = dimension == 2 ? new int[] {3 * LENGTH, 1} : new int[] {9 * LENGTH, 3 * LENGTH, 1};
            int size = 3 * strides[0];
            StaggeredKernels.Fields fields = new StaggeredKernels.Fields(
                    floats(random, size), rows(random, dimension, size), rows(random, dimension, size), strides);
            StaggeredKernels.Damping damping = new StaggeredKernels.Damping(
                    rows(random, dimension, 3 * LENGTH), rows(random, dimension, 3 * LENGTH));
            StaggeredKernels.Run run = new StaggeredKernels.Run(1, 2, strides[0], LENGTH, 2 * LENGTH);
            kernels.accelerate(fields, damping, run);
            kernels.compress(fields, damping, run);
            return Stream.of(new float[][] {fields.pressure()}, fields.parts(), fields.velocities())
                    .flatMap(Arrays::stream);
        });
    }

    @Test
    void columnsAndFrames() {
        assertAlike(new ColumnKernels(), ColumnKernels.FASTEST, (kernels, random) -> {
            float[] table = floats(random, 7 * LENGTH);
            float[] columns = floats(random, 2 * LENGTH);
            float[] weights = new float[4];
            kernels.spread(LENGTH, ColumnKernels.weigh(2.3f, weights), weights, table, columns, LENGTH);
            kernels.collect(LENGTH, ColumnKernels.weigh(3.9f, weights), weights, table, columns, 0);
            int zero = Float.floatToRawIntBits(1);
            float[] entries = {Float.intBitsToFloat(zero + 11), Float.intBitsToFloat(zero + 3)};
            kernels.sumFrames(entries, zero, floats(random, 2), floats(random, 2), table, columns);
            return Stream.of(table, columns);
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4, 8})
    void aRefinementInterpolatesAWaveAndHasItsAdjoint(int factor) {
        Upsampler refinement = new Upsampler(factor);
        SplittableRandom random = new SplittableRandom(factor);
        for (int count : new int[] {1, 6 * factor, 101}) {
            double[] coarse = new double[refinement.coarseCount(count)];
            Arrays.setAll(coarse, i -> Math.cos(1.3 * (i - Upsampler.OVERHANG)));
            double[] fine = new double[count];
            refinement.apply(coarse, 0, fine, 0, count);
            assertThat(fine)
                    .containsExactly(
                            IntStream.range(0, count)
                                    .mapToDouble(i -> Math.cos(1.3 * i / factor))
                                    .toArray(),
                            within(2e-4));
            double[] other = random.doubles(count).toArray();
            double[] back = new double[coarse.length];
            refinement.adjoint(other, 0, count, back, 0);
            assertThat(Kernels.FASTEST.dot(back.length, back, 0, coarse, 0))
                    .isCloseTo(Kernels.FASTEST.dot(count, other, 0, fine, 0), within(1e-12));
        }
    }
}
