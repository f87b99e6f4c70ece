package carleman.app.internal.report;

import carleman.imaging.check.Finding;
import carleman.numerics.internal.Units;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One HTML page that needs no network, and is never larger than 20 MB: a part that would make it so is left out, and
 * the page says that. Every text that is added is escaped.
 */
public final class Page {
    /** The significant digits of a setting. */
    public static final int DIGITS = 9;

    /** This leaves room for the scripts, which come last. */
    private static final int MOST_BYTES = 19_700_000;

    private static final int MOST_FINDINGS = 24;
    private static final int MOST_ROWS = 500;
    private static final int MOST_CHARACTERS = 100_000;

    private static final String HEAD = """
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
            <link rel="icon" href="data:,">
            """;

    /**
     * A link to another file of the results.
     *
     * @param path relative to the page, with / between its folders
     */
    public record Link(String text, String path) {
        private String html() {
            String address = Stream.of(path.split("/", -1))
                    .map(part -> URLEncoder.encode(part, StandardCharsets.UTF_8).replace("+", "%20"))
                    .collect(Collectors.joining("/"));
            return "<a href=\"" + address + "\">" + Html.escaped(text) + "</a>";
        }
    }

    private final List<byte[]> parts = new ArrayList<>();
    private long size;
    private int dropped;
    private String section = "";
    private final Set<String> shortened = new LinkedHashSet<>();

    public Page(String title) {
        add(HEAD + Html.text("title", title) + Assets.styles() + "</head>\n<body>\n" + Html.text("h1", title));
    }

    private void add(String markup) {
        add(List.of(bytes(markup)));
    }

    private void add(List<byte[]> part) {
        long length = part.stream().mapToLong(bytes -> bytes.length).sum();
        if (size + length <= MOST_BYTES) {
            parts.addAll(part);
            size += length;
        } else {
            dropped++;
            shortened.add(section.isEmpty() ? "the top" : section);
        }
    }

    static byte[] bytes(String markup) {
        return markup.getBytes(StandardCharsets.UTF_8);
    }

    /**
     * Adds the verdict, which is green if all is well, amber with findings, and red if the result is not to be trusted;
     * and then each finding beside its evidence.
     */
    public void verdict(
            boolean trusted, String headline, List<Finding> findings, Function<Finding, Optional<Figure>> evidence) {
        add(Html.markup(
                "div", "verdict" + (!trusted ? " bad" : findings.isEmpty() ? "" : " doubt"), Html.escaped(headline)));
        for (Finding finding : findings.stream().limit(MOST_FINDINGS).toList()) {
            String words = "<h3>" + Html.text("code", finding.code()) + "</h3>" + Html.text("p", finding.message());
            add(Html.markup(
                    "section",
                    finding.ruins() ? "finding bad" : "finding doubt",
                    "<div>" + words + "</div>"
                            + evidence.apply(finding).map(Figure::html).orElse("")));
        }
        if (findings.size() > MOST_FINDINGS) {
            leftOut(findings.size() - MOST_FINDINGS + " more findings");
        }
    }

    public void heading(String text) {
        section = text;
        add(Html.text("h2", text));
    }

    public void paragraph(String text) {
        add(Html.text("p", text) + "\n");
    }

    /** Adds a sentence that ends in a link. */
    public void paragraph(String start, Link end) {
        add("<p>" + Html.escaped(start) + end.html() + ".</p>\n");
    }

    /** Adds a note on what the page omits. */
    public void leftOut(String what) {
        add(Html.markup("p", "note", Html.escaped("Left out of this page: " + what + ".")));
    }

    /** Adds the text of config.yaml, folded away. */
    public void configuration(String yaml) {
        add("<details>" + Html.text("summary", "config.yaml")
                + Html.text("pre", yaml.substring(0, Math.min(MOST_CHARACTERS, yaml.length()))) + "</details>\n");
        if (yaml.length() > MOST_CHARACTERS) {
            leftOut("the rest of config.yaml");
        }
    }

    public void figure(Figure figure) {
        add(figure.html());
    }

    /**
     * Adds an interactive viewer.
     *
     * @param stills the figures that are shown instead if scripts are disabled
     * @param whole the file that holds whatever the page omits
     */
    public void viewer(ImageViewer viewer, List<Figure> stills, String whole) {
        ViewerData reduced = new ViewerData(viewer);
        List<byte[]> part = new ArrayList<>();
        part.add(
                bytes(
                        "<section class=\"viewer\">\n"
                                + stills.stream().map(Figure::html).collect(Collectors.joining())
                                + "<noscript><p class=\"note\">With scripts turned on, there are pictures to explore here.</p></noscript>\n"));
        part.addAll(reduced.elements());
        part.add(bytes("</section>\n"));
        add(part);
        if (!reduced.omissions().isEmpty()) {
            leftOut(String.join("; ", reduced.omissions()) + ". All is in " + whole);
        }
    }

    /**
     * Adds a table of maps that share their keys. Their figures get three digits, so a setting is better given as text.
     * A value may also be a {@link Link}. A row is red if it has a {@code status} other than ok.
     *
     * @param whole the file that has any rows that are left out
     */
    public void records(List<Map<String, Object>> records, String whole) {
        List<String> keys = List.copyOf(records.get(0).keySet());
        table(Stream.concat(
                Stream.of(row(keys.stream().map(key -> Html.text("th", key)), true)),
                records.stream()
                        .limit(MOST_ROWS)
                        .map(record -> row(
                                keys.stream().map(key -> cell(record.getOrDefault(key, ""), 3)),
                                record.getOrDefault("status", "ok").equals("ok")))));
        if (records.size() > MOST_ROWS) {
            leftOut("the last " + (records.size() - MOST_ROWS) + " rows. All are in " + whole);
        }
    }

    /** Adds a table of names and values, which keep their digits. */
    public void settings(Map<String, Object> settings) {
        table(settings.entrySet().stream()
                .map(entry -> row(Stream.of(Html.text("th", entry.getKey()), cell(entry.getValue(), DIGITS)), true)));
    }

    private static String row(Stream<String> cells, boolean isTrusted) {
        return cells.collect(Collectors.joining("", isTrusted ? "<tr>" : "<tr class=\"untrusted\">", "</tr>\n"));
    }

    private void table(Stream<String> rows) {
        add(rows.collect(Collectors.joining("", "<div class=\"table\" tabindex=\"0\"><table>\n", "</table></div>\n")));
    }

    private static String cell(Object value, int digits) {
        return value instanceof Link link
                ? "<td>" + link.html() + "</td>"
                : Html.text("td", value instanceof Double number ? Units.text(number, digits) : value.toString());
    }

    public void write(Path file) throws IOException {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            for (byte[] part : parts) {
                out.write(part);
            }
            if (dropped > 0) {
                out.write(bytes(Html.markup(
                        "p",
                        "note",
                        Html.escaped("Left out of this page, to keep it under 20 MB: " + dropped + " parts of "
                                + String.join(", ", shortened) + "."))));
            }
            out.write(bytes(Assets.scripts() + "</body>\n</html>\n"));
        }
    }
}
