package carleman.app.internal.report;

import java.util.ArrayList;
import java.util.List;

/** Breaks labels into lines. The fonts of the formats differ, so the width of a text is estimated from its length. */
final class TextLines {
    /** The distance between baselines, and the mean width of a character in the widest usual font, DejaVu Sans. */
    static final int HEIGHT = 17;

    private static final double CHARACTER = 7.4;

    /** A longer label loses its middle. Labels mostly differ at their ends. */
    private static final int LONGEST = 240;

    private TextLines() {}

    static int width(String text) {
        return (int) Math.ceil(CHARACTER * text.length());
    }

    /** Returns the lines of a text, which are broken at spaces where it has any. An empty text has none. */
    static List<String> of(String text, int width) {
        int most = Math.max(8, (int) (width / CHARACTER));
        String rest = text.replaceAll("[\\s\\p{Cntrl}]+", " ").strip();
        if (rest.length() > LONGEST) {
            rest = rest.substring(0, LONGEST / 2) + "…" + rest.substring(rest.length() - LONGEST / 2);
        }
        List<String> lines = new ArrayList<>();
        while (!rest.isEmpty()) {
            int space = rest.lastIndexOf(' ', most);
            int end = rest.length() <= most ? rest.length() : space > most / 2 ? space : most;
            lines.add(rest.substring(0, end));
            rest = rest.substring(end).strip();
        }
        return lines;
    }
}
