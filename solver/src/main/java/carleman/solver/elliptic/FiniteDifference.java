package carleman.solver.elliptic;

/**
 * A fourth-order difference along one axis at one node. Next to the boundary it is one-sided.
 *
 * @param first the node that takes the first weight
 * @param stride the distance to the next
 * @param scale the factor of all the weights
 */
record FiniteDifference(int first, int stride, double scale, double[] weights) {
    /** By the distance from the low end: 0, 1, and more. All are over 12 h or 12 h². */
    private static final double[][] FIRST = {{-25, 48, -36, 16, -3}, {-3, -10, 18, -6, 1}, {1, -8, 0, 8, -1}};

    private static final double[][] SECOND = {
        {45, -154, 214, -156, 61, -10}, {10, -15, -4, 14, -6, 1}, {-1, 16, -30, 16, -1}
    };

    /** Returns the first or second derivative. */
    static FiniteDifference of(Mesh mesh, int order, int axis, int node) {
        int index = mesh.index(axis, node);
        int fromHighEnd = mesh.points(axis) - 1 - index;
        int direction = fromHighEnd < 2 ? -1 : 1;
        int depth = Math.min(2, Math.min(index, fromHighEnd));
        int stride = direction * mesh.stride(axis);
        double h = direction * mesh.spacing(axis);
        return new FiniteDifference(
                node - depth * stride,
                stride,
                1 / (12 * (order == 1 ? h : h * h)),
                (order == 1 ? FIRST : SECOND)[depth]);
    }

    /** Applies the difference to the array that starts at {@code offset}. */
    double apply(double[] values, int offset) {
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            sum += weights[i] * values[offset + first + i * stride];
        }
        return scale * sum;
    }
}
