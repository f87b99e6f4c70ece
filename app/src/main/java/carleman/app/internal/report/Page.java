package carleman.app.internal.report;

import carleman.numerics.internal.Units;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** One self-contained HTML page, with no script and no outside resource. Every text that is added is escaped. */
public final class Page {
    private static final String STYLE = """
            body{font:16px/1.5 system-ui,sans-serif;color:#222;background:#fff;max-width:76rem;margin:1.5rem auto;padding:0 1rem}
            h1{font-size:1.5rem;overflow-wrap:anywhere}h2{font-size:1.15rem;margin:2rem 0 .5rem;border-bottom:1px solid #ddd}
            .verdict{padding:.6rem 1rem;border-left:.4rem solid #1a7f4b;background:#edf7f1}.verdict p{margin:.3rem 0}
            .doubt{border-color:#b97800;background:#fdf6e3}.bad{border-color:#b3261e;background:#fcebea}
            figure{display:inline-block;vertical-align:top;margin:.5rem 1rem .5rem 0;max-width:100%}
            img,svg{max-width:100%;height:auto}figcaption{font-size:.85rem;color:#555;width:0;min-width:100%;overflow-wrap:anywhere}
            .table{overflow-x:auto}table{border-collapse:collapse;font-size:.9rem;font-variant-numeric:tabular-nums}
            th,td{text-align:left;padding:.2rem 1.2rem .2rem 0;border-bottom:1px solid #eee;vertical-align:top}
            pre{background:#f6f6f6;padding:.8rem;overflow-x:auto;font-size:.85rem}
            """;

    private final StringBuilder html = new StringBuilder();

    public Page(String title) {
        html.append("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n")
                .append("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n")
                .append("<link rel=\"icon\" href=\"data:,\">\n");
        element("title", title).html.append("<style>\n").append(STYLE).append("</style>\n</head>\n<body>\n");
        element("h1", title);
    }

    static String escaped(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    private Page element(String tag, String text) {
        html.append('<')
                .append(tag)
                .append('>')
                .append(escaped(text))
                .append("</")
                .append(tag)
                .append(">\n");
        return this;
    }

    /** Adds the verdict: green if all is well, amber with warnings, and red if the result is not to be trusted. */
    public void verdict(boolean trusted, String headline, List<String> warnings) {
        html.append("<div class=\"verdict")
                .append(!trusted ? " bad" : warnings.isEmpty() ? "" : " doubt")
                .append("\">\n");
        element("strong", headline);
        warnings.forEach(this::paragraph);
        html.append("</div>\n");
    }

    public void heading(String text) {
        element("h2", text);
    }

    public void paragraph(String text) {
        element("p", text);
    }

    public void code(String text) {
        element("pre", text);
    }

    public void picture(byte[] png, String caption) {
        html.append("<figure><img alt=\"").append(escaped(caption)).append("\" src=\"data:image/png;base64,");
        html.append(Base64.getEncoder().encodeToString(png)).append("\">\n");
        element("figcaption", caption).html.append("</figure>\n");
    }

    public void plot(LinePlot plot, String caption) {
        html.append("<figure>").append(plot.svg());
        element("figcaption", caption).html.append("</figure>\n");
    }

    /** Adds a table whose first row is its header. */
    private void table(List<List<String>> rows) {
        html.append("<div class=\"table\"><table>\n");
        for (int row = 0; row < rows.size(); row++) {
            String tag = row == 0 ? "th" : "td";
            html.append("<tr>");
            rows.get(row).forEach(cell -> element(tag, cell));
            html.append("</tr>\n");
        }
        html.append("</table></div>\n");
    }

    /** Adds a table of maps that share their keys. */
    public void records(List<Map<String, Object>> records) {
        List<String> keys = List.copyOf(records.get(0).keySet());
        List<List<String>> rows = new ArrayList<>(List.of(keys));
        records.forEach(record -> rows.add(
                keys.stream().map(key -> cell(record.getOrDefault(key, ""))).toList()));
        table(rows);
    }

    private static String cell(Object value) {
        return value instanceof Double number ? Units.text(number, 3) : value.toString();
    }

    public String html() {
        return html + "</body>\n</html>\n";
    }
}
