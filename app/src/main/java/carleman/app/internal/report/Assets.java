package carleman.app.internal.report;

import carleman.app.internal.config.Resources;
import java.util.List;
import java.util.stream.Collectors;

/** The styles and scripts that are embedded in a page, which makes it self-contained. */
final class Assets {
    /** The scripts, in the order of their dependencies. */
    private static final List<String> SCRIPTS = List.of(
            "dom", "planes", "stack", "contrast", "zoom", "panel", "charts", "measures", "touch", "tools", "viewer");

    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";

    private Assets() {}

    static String styles() {
        return "<style>\n" + Resources.at(UPLOT + "dist/uPlot.min.css") + "\n" + Resources.text("report/report.css")
                + Resources.text("report/viewer.css") + "</style>\n";
    }

    static String scripts() {
        return "<script>\n/* uPlot\n" + Resources.at(UPLOT + "LICENSE") + "\n*/\n"
                + Resources.at(UPLOT + "dist/uPlot.iife.min.js") + "</script>\n<script type=\"module\">\n"
                + SCRIPTS.stream()
                        .map(name -> Resources.text("report/" + name + ".js"))
                        .collect(Collectors.joining())
                + "</script>\n";
    }
}
