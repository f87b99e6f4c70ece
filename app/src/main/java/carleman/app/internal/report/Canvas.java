package carleman.app.internal.report;

import carleman.numerics.internal.Units;
import java.awt.Rectangle;
import java.util.List;

/**
 * What charts and heat maps are drawn on. Positions count from the top left, in units that are pixels on a screen.
 * Colours are RGB.
 */
interface Canvas {
    int INK = 0x222222;

    /** The width of the left margin that {@link #axes} need. */
    int MARGIN = 68;

    int FONT_SIZE = 13;

    /** The width of a curve, the lengths of its dashes and of their gaps, and the radius of a dot. */
    float STROKE = 1.8f;

    float DASH = 5;
    float DASH_GAP = 4;
    float DOT = 3.5f;

    /** Gives the RGB pixels of a picture by rows from the top, at the resolution that the canvas chooses. */
    interface Painter {
        int[] paint(int width, int height);
    }

    void fill(double x, double y, double width, double height, int color);

    void picture(Rectangle area, Painter painter);

    /** Draws a thin line along an axis, to the right or downward. */
    default void rule(double x0, double y0, double x1, double y1, int color) {
        fill(x0, y0, x1 - x0 + 1, y1 - y0 + 1, color);
    }

    /** Draws a frame just outside an area. */
    default void frame(Rectangle area) {
        frame(area.x - 1, area.y - 1, area.getMaxX(), area.getMaxY());
    }

    default void frame(double left, double top, double right, double bottom) {
        rule(left, top, right, top, INK);
        rule(left, bottom, right, bottom, INK);
        rule(left, top, left, bottom, INK);
        rule(right, top, right, bottom, INK);
    }

    /** Frames an area, and writes its title above it and its axes below and to its left. */
    default void axes(Rectangle area, String title, Axis across, Axis up) {
        int bottom = area.y + area.height;
        frame(area);
        for (double tick : across.ticks(Math.max(2, area.width / 50))) {
            int x = area.x + (int) Math.round(across.share(tick) * (area.width - 1));
            rule(x, bottom, x, bottom + 4, INK);
            text(Units.text(tick, 6), x, bottom + 19, 0.5, false);
        }
        for (double tick : up.ticks(Math.max(3, area.height / 45))) {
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

    default void cross(double x, double y, int color) {
        for (int slope : new int[] {-5, 5}) {
            curve(new double[] {x - 5, x + 5}, new double[] {y - slope, y + slope}, color, false);
        }
    }

    /**
     * Writes on a baseline.
     *
     * @param alignment the fraction of the text that lies before the position: 0, 0.5 or 1
     * @param upward whether the text runs from the bottom to the top
     */
    void text(String text, double x, double y, double alignment, boolean upward, int color);

    default void text(String text, double x, double y, double alignment, boolean upward) {
        if (!text.isEmpty()) {
            text(text, x, y, alignment, upward, INK);
        }
    }

    /** Writes lines below one another, the first on a baseline. */
    default void lines(List<String> lines, double x, double y) {
        for (int i = 0; i < lines.size(); i++) {
            text(lines.get(i), x, y + i * TextLines.HEIGHT, 0, false);
        }
    }
}
