package carleman.forward;

/** A simulated wave, which is carried forward a step at a time. */
interface Wave {
    /** A mean beyond this counts as a blow-up. The bound leaves room for sums of squares. */
    double LARGEST = 1e100;

    /**
     * Takes the step that starts at {@code step} times its length.
     *
     * @throws BlowUpException if the wave does not stay finite
     */
    void advance(int step);

    /** Returns the spectrum of w, in an array that the next step overwrites. */
    double[] spectrum();
}
