package carleman.numerics.internal;

/**
 * The state of one spatial mode in conjugate gradients that do not store the solution. Of the direction p and the
 * solution x it keeps only their products with the fixed row {@code probe}.
 */
public final class LowMemoryRow {
    final ModeRow block;
    final int offset;

    /** Where its rows of boundary values start, on the sides normal to x and to y. */
    final int xFace;

    final int yFace;

    /** The same coefficients for s = M p as zA and zB are for the residual r. */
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
        // The first guess has left these values in the unit of the data, in which they may overflow a float.
        block.zA = 0;
        block.zB = 0;
    }

    /** Applies p = z + β p and x += α p to the stored products. */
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
