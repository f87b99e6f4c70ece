package carleman.reduction.internal;

/** A {@link SpaceTimeWeight} spans more orders of magnitude than double precision can factor. */
public final class TooSteepException extends IllegalArgumentException {
    public TooSteepException(ArithmeticException cause) {
        super(
                "the weight is too steep for double precision. Lower its lambda or its eta, or shorten the window.",
                cause);
    }
}
