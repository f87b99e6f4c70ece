package carleman.app.internal.report;

import java.util.HexFormat;

/** Draws as inline SVG, which is sharp at any zoom and costs a run next to no time. */
final class SvgCanvas implements Canvas {
    private final StringBuilder svg = new StringBuilder();

    /** @param title what a screen reader says of it */
    SvgCanvas(int width, int height, String title) {
        attributes(
                        svg.append("<svg"),
                        "width",
                        width,
                        "height",
                        height,
                        "viewBox",
                        "0 0 " + width + " " + height,
                        "font-size",
                        13,
                        "role",
                        "img",
                        "aria-label",
                        Html.escaped(title))
                .append(">\n");
    }

    @Override
    public void rule(double x0, double y0, double x1, double y1, int color) {
        attributes(svg.append("<line"), "x1", x0, "y1", y0, "x2", x1, "y2", y1, "stroke", hex(color))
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
                        1.8,
                        "stroke",
                        hex(color),
                        "stroke-dasharray",
                        dashed ? "5 4" : "none",
                        "points",
                        points)
                .append("/>\n");
    }

    @Override
    public void dot(double x, double y, int color) {
        attributes(svg.append("<circle"), "cx", x, "cy", y, "r", 3.5, "fill", hex(color))
                .append("/>\n");
    }

    @Override
    public void text(String text, double x, double y, double alignment, boolean upward) {
        attributes(
                svg.append("<text"),
                "x",
                upward ? -y : x,
                "y",
                upward ? x : y,
                "text-anchor",
                alignment == 0 ? "start" : alignment == 1 ? "end" : "middle");
        svg.append(upward ? " transform=\"rotate(-90)\">" : ">")
                .append(Html.escaped(text))
                .append("</text>\n");
    }

    /** Stretches a picture over a rectangle. */
    void picture(byte[] png, double left, double top, double width, double height) {
        attributes(
                        svg.append("<image"),
                        "x",
                        left,
                        "y",
                        top,
                        "width",
                        width,
                        "height",
                        height,
                        "preserveAspectRatio",
                        "none",
                        "href",
                        Html.address(png))
                .append("/>\n");
    }

    String svg() {
        return svg + "</svg>\n";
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
