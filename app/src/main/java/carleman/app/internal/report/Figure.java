package carleman.app.internal.report;

/** A picture or a drawing with its caption, which needs no script. */
public final class Figure {
    private final String html;

    Figure(String markup, String caption) {
        this("<figure>" + markup + Html.text("figcaption", caption) + "</figure>\n");
    }

    private Figure(String html) {
        this.html = html;
    }

    /** Returns it with the red frame of a result that is not to be trusted. */
    public Figure untrusted() {
        return new Figure(html.replaceFirst("<figure>", "<figure class=\"untrusted\">"));
    }

    public static Figure of(byte[] png, String caption) {
        return new Figure("<img alt=\"" + Html.escaped(caption) + "\" src=\"" + Html.address(png) + "\">", caption);
    }

    public static Figure of(LinePlot plot, String caption) {
        return new Figure(plot.svg(), caption);
    }

    String html() {
        return html;
    }
}
