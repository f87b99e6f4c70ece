package carleman.app.internal.report;

import java.awt.Rectangle;
import java.util.HexFormat;

/** Draws as SVG, for a file or as an element of a page. It is sharp at any zoom, and costs a run next to no time. */
final class SvgCanvas implements Canvas {
    private final FigureSize.Sheet sheet;
    private final String title;
    private final StringBuilder svg = new StringBuilder();

    /** @param title what a screen reader says of it */
    SvgCanvas(FigureSize.Sheet sheet, String title) {
        this.sheet = sheet;
        this.title = title;
    }

    @Override
    public void fill(double x, double y, double width, double height, int color) {
        attributes(svg.append("<rect"), "x", x, "y", y, "width", width, "height", height, "fill", hex(color))
                .append("/>\n");
    }

    @Override
    public void curve(double[] x, double[] y, int color, boolean dashed) {
        StringBuilder points = new StringBuilder();
        for (int i = 0; i < x.length; i++) {
            points.append(x[i]).append(',').append(y[i]).append(' ');
        }
        attributes(
                        svg.append("<polyline"),
                        "fill",
                        "none",
                        "stroke-width",
                        STROKE,
                        "stroke",
                        hex(color),
                        "stroke-dasharray",
                        dashed ? DASH + " " + DASH_GAP : "none",
                        "points",
                        points)
                .append("/>\n");
    }

    @Override
    public void dot(double x, double y, int color) {
        attributes(svg.append("<circle"), "cx", x, "cy", y, "r", DOT, "fill", hex(color))
                .append("/>\n");
    }

    @Override
    public void text(String text, double x, double y, double alignment, boolean upward, int color) {
        attributes(
                svg.append("<text"),
                "x",
                upward ? -y : x,
                "y",
                upward ? x : y,
                "fill",
                hex(color),
                "text-anchor",
                alignment == 0 ? "start" : alignment == 1 ? "end" : "middle");
        svg.append(upward ? " transform=\"rotate(-90)\">" : ">")
                .append(escaped(text))
                .append("</text>\n");
    }

    @Override
    public void picture(Rectangle area, Painter painter) {
        int width = Math.max(1, sheet.pixels(area.width));
        byte[] png = Png.encode(painter.paint(width, Math.max(1, sheet.pixels(area.height))), width, sheet.dpi());
        attributes(
                        svg.append("<image"),
                        "x",
                        area.x,
                        "y",
                        area.y,
                        "width",
                        area.width,
                        "height",
                        area.height,
                        "preserveAspectRatio",
                        "none",
                        "xlink:href",
                        Html.address(png))
                .append("/>\n");
    }

    /** Returns the drawing as an element of a page. */
    String svg() {
        return element(attributes(new StringBuilder("<svg"), "width", sheet.width(), "height", sheet.height()));
    }

    /** Returns the drawing as a file, on white and with its size in print. */
    byte[] file() {
        svg.insert(0, "<rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n");
        return Page.bytes(element(attributes(
                new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg"),
                "xmlns",
                "http://www.w3.org/2000/svg",
                "xmlns:xlink",
                "http://www.w3.org/1999/xlink",
                "width",
                (float) (sheet.width() * sheet.pointsPerUnit()) + "pt",
                "height",
                (float) (sheet.height() * sheet.pointsPerUnit()) + "pt",
                "font-family",
                "Arial, Helvetica, 'Liberation Sans', sans-serif")));
    }

    private String element(StringBuilder start) {
        return attributes(
                        start,
                        "viewBox",
                        "0 0 " + sheet.width() + " " + sheet.height(),
                        "font-size",
                        FONT_SIZE,
                        "role",
                        "img",
                        "aria-label",
                        escaped(title))
                + ">\n" + svg + "</svg>\n";
    }

    /** XML allows no control characters, even escaped. */
    private static String escaped(String text) {
        return Html.escaped(text.replaceAll("\\p{Cntrl}", " "));
    }

    private static StringBuilder attributes(StringBuilder element, Object... pairs) {
        for (int i = 0; i < pairs.length; i += 2) {
            element.append(' ')
                    .append(pairs[i])
                    .append("=\"")
                    .append(pairs[i + 1])
                    .append('"');
        }
        return element;
    }

    private static String hex(int color) {
        return "#" + HexFormat.of().toHexDigits(color, 6);
    }
}
