package carleman.imaging;

import carleman.forward.internal.sensors.DelayTable;
import carleman.forward.internal.sensors.GridBlocks;
import carleman.forward.internal.sensors.RayTable;
import carleman.forward.internal.sensors.SensorLayout;
import java.util.Arrays;

/**
 * The distances, directions and solid angles from the pixels of one block to one sensor element at a time. The loops
 * are simple enough for the JIT compiler to vectorise. An instance is not thread-safe.
 */
final class SensorPixelGeometry {
    private final GridBlocks blocks;
    private final GridBlocks.Block block;
    private final DelayTable reach;
    private final float[] inverses;

    /** The unit vectors towards the element, [axis][pixel]. In 2-D those along z are zero. */
    private final float[][] directions;

    SensorPixelGeometry(GridBlocks blocks, GridBlocks.Block block) {
        this.blocks = blocks;
        this.block = block;
        reach = new DelayTable(blocks);
        inverses = new float[blocks.size()];
        directions = new float[3][blocks.size()];
    }

    DelayTable reach() {
        return reach;
    }

    int dimension() {
        return blocks.dimension();
    }

    /** Returns zeros, one for each pixel. */
    float[] zeros() {
        return new float[blocks.size()];
    }

    /** Computes the distances to an element. */
    void aim(SensorLayout.Element element) {
        reach.from(element.position(), block);
    }

    /** Interpolates values at the corners of the block to its pixels, by the best-fitting linear function. */
    void interpolate(float[] atCorners, float[] result) {
        blocks.interpolate(atCorners, result);
    }

    /** Computes the distances and the directions to an element. */
    void face(SensorLayout.Element element) {
        aim(element);
        reach.inverses(inverses);
        for (int axis = 0; axis < dimension(); axis++) {
            reach.direction(axis, inverses, directions[axis]);
        }
    }

    float[] direction(int axis) {
        return directions[axis];
    }

    /** Writes the angle n·r / r^d that the element subtends at each pixel. It is 0 for an element without a normal. */
    void angles(SensorLayout.Element element, float[] result) {
        along(element.normal(), blocks.perLength() * (dimension() == 2 ? 1 : blocks.perLength()), result);
        for (int power = 1; power < dimension(); power++) {
            multiply(result, inverses);
        }
    }

    /** Writes the dot product of each direction with {@code factor} times a vector. */
    void along(double[] vector, double factor, float[] result) {
        along(
                component(vector, 0, factor),
                component(vector, 1, factor),
                component(vector, 2, factor),
                directions[0],
                directions[1],
                directions[2],
                result);
    }

    private static float component(double[] vector, int axis, double factor) {
        return axis < vector.length ? (float) (factor * vector[axis]) : 0;
    }

    private static void along(float a, float b, float c, float[] x, float[] y, float[] z, float[] result) {
        for (int i = 0; i < result.length; i++) {
            result[i] = a * x[i] + b * y[i] + c * z[i];
        }
    }

    /**
     * Writes the dot product of each direction with a vector that differs between the pixels, given as [axis][pixel].
     */
    void along(float[][] vectors, float[] result) {
        Arrays.fill(result, 0);
        for (int axis = 0; axis < dimension(); axis++) {
            addProduct(vectors[axis], directions[axis], result);
        }
    }

    /** Adds the ray corrections to the distances, and converts them to positions in the traces. */
    void travel(int sensor, RayTable.Reader detours, UpsampledTraces profiles) {
        reach.bend(sensor, detours);
        profiles.locate(reach);
    }

    static void multiply(float[] values, float[] factors) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= factors[i];
        }
    }

    static void add(float[] values, float[] sums) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] += values[i];
        }
    }

    static void addProduct(float[] x, float[] y, float[] sums) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] += x[i] * y[i];
        }
    }
}
