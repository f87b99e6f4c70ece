package carleman.numerics.internal;

/**
 * One spatial mode in the conjugate-gradient iteration: the constants of its block M = LᵀL + γ of the normal equations,
 * and the few numbers that pass from one kernel to the next.
 *
 * <p>With u = a/|a|, v = d∘u and q = v − |a| b, the block is M = D − v vᵀ + q qᵀ with D = diag(d² + γ).
 * Two Sherman-Morrison updates then give M⁻¹r = (r + zA d∘a + zB b) / (d² + γ), so the preconditioned
 * residual is two numbers a row, not an array.
 */
public final class ModeRow {
    final int offset;
    final double mu;
    final double ridge;
    final double gamma;
    /** The mode's flux through the sides normal to x and to y, and where its rows of boundary values start. */
    double xFlux;

    double yFlux;
    int xFace;
    int yFace;

    double zA;
    double zB;
    double bp;
    double aLp;

    /** |a|. */
    private final double norm;

    /** The inverse of the first pivot, 1 − v·D⁻¹v. */
    private final double perFirstPivot;

    /** v·D⁻¹q. */
    private final double vq;

    /** The inverse of the second pivot, 1 + q·B⁻¹q, with B = D − v vᵀ. */
    private final double perSecondPivot;

    /**
     * Factors the block of a mode.
     *
     * @param offset where the row starts in the arrays of unknowns
     * @param mu μ, the mode's eigenvalue of −Δ
     * @param ridge the regularisation's share of the diagonal
     * @param gamma γ, all that the preconditioner adds to LᵀL
     */
    public ModeRow(Coupling coupling, int offset, double mu, double ridge, double gamma) {
        this.offset = offset;
        this.mu = mu;
        this.ridge = ridge;
        this.gamma = gamma;
        double[] sums = new double[3];
        Kernels.FASTEST.pivots(coupling, mu, gamma, sums);
        double aa = Kernels.FASTEST.dot(coupling.size(), coupling.left(), 0, coupling.left(), 0);
        double aInverseA = sums[0];
        double daInverseB = sums[1];
        double bInverseB = sums[2];
        norm = Math.sqrt(aa);
        // 1 − v·v/(d² + γ), in a form that does not cancel.
        double firstPivot = gamma * aInverseA / aa;
        vq = 1 - firstPivot - daInverseB;
        // 1 + q·q/(d² + γ) + vq²/firstPivot, likewise.
        perSecondPivot = 1 / (aa * bInverseB + (1 - daInverseB) * (1 - daInverseB) / firstPivot);
        perFirstPivot = 1 / firstPivot;
    }

    public int offset() {
        return offset;
    }

    public double mu() {
        return mu;
    }

    public double ridge() {
        return ridge;
    }

    /** Returns γ′, what the preconditioner adds to the operator's own block. */
    public double added() {
        return gamma - ridge;
    }

    /**
     * Sets the flux and the offsets of this mode on the sides normal to x and y, whose terms the kernels fuse into
     * their passes.
     */
    public void touch(double fluxAlongX, int faceAlongX, double fluxAlongY, int faceAlongY) {
        xFlux = fluxAlongX;
        xFace = faceAlongX;
        yFlux = fluxAlongY;
        yFace = faceAlongY;
    }

    /**
     * Stores b·p and a·Lp, given the products of b with p and of a with d∘p. Returns |Lp|² + ridge |p|², given |d∘p|² +
     * ridge |p|². Expanding that square loses up to eight digits, which is acceptable for a step length.
     */
    double energy(double bDotP, double aDotDp, double squares) {
        bp = bDotP;
        aLp = aDotDp - bDotP * norm * norm;
        return squares - bDotP * (aDotDp + aLp);
    }

    /** Resets the search direction. */
    public void restart() {
        bp = 0;
        aLp = 0;
    }

    /**
     * Sets zA and zB from the products of D⁻¹r with r, d∘a and b. Returns r · M⁻¹r.
     *
     * <p>The first Sherman-Morrison step inverts B = D − v vᵀ, and the second M = B + q qᵀ:
     *
     * <pre>B⁻¹r = D⁻¹(r + v (v·D⁻¹r) / firstPivot),   M⁻¹r = B⁻¹(r − q (q·B⁻¹r) / secondPivot).</pre>
     */
    double precondition(double rr, double ar, double br) {
        double perNorm = 1 / norm;
        double vr = ar * perNorm;
        double qr = vr - norm * br;
        double qAfterFirstStep = qr + vq * vr * perFirstPivot;
        double shareOfQ = qAfterFirstStep * perSecondPivot;
        double shareOfV = (vr - shareOfQ * vq) * perFirstPivot;
        // M⁻¹r = D⁻¹(r + shareOfV v − shareOfQ q), with v = d∘a / |a| and q = v − |a| b.
        zA = (shareOfV - shareOfQ) * perNorm;
        zB = shareOfQ * norm;
        return rr + zA * ar + zB * br;
    }
}
