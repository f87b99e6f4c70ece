package carleman.app.internal.report;

import carleman.numerics.internal.Units;
import java.awt.Rectangle;

/** What charts and heat maps are drawn on. Positions are pixels from the top left, and colours are RGB. */
interface Canvas {
    int INK = 0x222222;

    /** The width of the left margin that {@link #axes} need. */
    int MARGIN = 68;

    /** Draws a thin line along an axis. */
    void rule(double x0, double y0, double x1, double y1, int color);

    default void frame(double left, double top, double right, double bottom) {
        rule(left, top, right, top, INK);
        rule(left, bottom, right, bottom, INK);
        rule(left, top, left, bottom, INK);
        rule(right, top, right, bottom, INK);
    }

    /** Frames an area, and writes its title above it and its axes below and to its left. */
    default void axes(Rectangle area, String title, Axis across, Axis up) {
        int bottom = area.y + area.height;
        frame(area.x - 1, area.y - 1, area.x + area.width, bottom);
        for (double tick : across.ticks(Math.max(2, area.width / 55))) {
            int x = area.x + (int) Math.round(across.share(tick) * (area.width - 1));
            rule(x, bottom, x, bottom + 4, INK);
            text(Units.text(tick, 6), x, bottom + 19, 0.5, false);
        }
        for (double tick : up.ticks(Math.max(2, area.height / 55))) {
            int y = bottom - 1 - (int) Math.round(up.share(tick) * (area.height - 1));
            rule(area.x - 5, y, area.x - 1, y, INK);
            text(Units.text(tick, 6), area.x - 8, y + 5, 1, false);
        }
        text(title, area.x, area.y - 11, 0, false);
        text(across.label(), area.x + area.width / 2.0, bottom + 39, 0.5, false);
        text(up.label(), area.x - MARGIN + 16, area.y + area.height / 2.0, 0.5, true);
    }

    void curve(double[] x, double[] y, int color, boolean dashed);

    void dot(double x, double y, int color);

    /**
     * Writes on a baseline.
     *
     * @param alignment the fraction of the text that lies before the position: 0, 0.5 or 1
     * @param upward whether the text runs from the bottom to the top
     */
    void text(String text, double x, double y, double alignment, boolean upward);
}
