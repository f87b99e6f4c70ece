package carleman.app.internal.report;

/** What charts and heat maps are drawn on. Positions are pixels from the top left, and colours are RGB. */
interface Canvas {
    int INK = 0x222222;

    /** Draws a thin line along an axis. */
    void rule(double x0, double y0, double x1, double y1, int color);

    default void frame(double left, double top, double right, double bottom) {
        rule(left, top, right, top, INK);
        rule(left, bottom, right, bottom, INK);
        rule(left, top, left, bottom, INK);
        rule(right, top, right, bottom, INK);
    }

    void curve(double[] x, double[] y, int color, boolean dashed);

    void dot(double x, double y, int color);

    /**
     * Writes on a baseline.
     *
     * @param alignment the share of the text that lies before the position: 0, 0.5 or 1
     * @param upward whether the text runs from the bottom to the top
     */
    void text(String text, double x, double y, double alignment, boolean upward);
}
