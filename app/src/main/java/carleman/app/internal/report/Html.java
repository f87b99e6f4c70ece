package carleman.app.internal.report;

import java.util.Base64;

/** Writes elements. Whatever a user may have written passes through {@link #escaped}. */
final class Html {
    private Html() {}

    static String escaped(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    /** Returns an element that holds text. */
    static String text(String tag, String text) {
        return "<" + tag + ">" + escaped(text) + "</" + tag + ">";
    }

    /** Returns an element of a class that holds markup. */
    static String markup(String tag, String style, String markup) {
        return "<" + tag + " class=\"" + style + "\">" + markup + "</" + tag + ">\n";
    }

    static String address(byte[] png) {
        return "data:image/png;base64," + Base64.getEncoder().encodeToString(png);
    }
}
