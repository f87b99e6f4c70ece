package carleman.numerics.internal;

/**
 * One spatial mode in conjugate gradients that keep no solution. Of the row's direction p and solution x, it carries
 * only their products with one fixed row, the probe.
 */
public final class LowMemoryRow {
    final ModeRow block;
    final int offset;

    /** Where its rows of boundary values start, on the sides normal to x and to y. */
    final int xFace;

    final int yFace;

    /** What zA and zB are to the residual r, these are to s = M p. */
    double sA;

    double sB;

    /** With z = M⁻¹r: r·z, what the preconditioner adds to the operator in z·Mz, and the probe's product with z. */
    double product;

    double excess;
    double probed;

    private double probedDirection;
    private double probedSolution;

    /**
     * Starts a row.
     *
     * @param offset where the row starts in the arrays of single precision
     * @param probedSolution the probe's product with the first guess
     */
    public LowMemoryRow(ModeRow block, int offset, int xFace, int yFace, double probedSolution) {
        this.block = block;
        this.offset = offset;
        this.xFace = xFace;
        this.yFace = yFace;
        this.probedSolution = probedSolution;
        // The first guess has left these in the unit of the data, where a float may not hold them.
        block.zA = 0;
        block.zB = 0;
    }

    /** p = z + β p and x += α p, in the numbers that stand for them. */
    public void advance(double alpha, double beta) {
        sA = block.zA + beta * sA;
        sB = block.zB + beta * sB;
        probedDirection = probed + beta * probedDirection;
        probedSolution += alpha * probedDirection;
    }

    public double product() {
        return product;
    }

    public double excess() {
        return excess;
    }

    public double probedSolution() {
        return probedSolution;
    }
}
