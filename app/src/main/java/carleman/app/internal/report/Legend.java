package carleman.app.internal.report;

import java.util.List;

/** The lines below a {@link Chart} that name its curves, its numbered categories and its crosses. */
record Legend(List<Entry> entries) {
    /** The room for a symbol, and the least room between two entries. */
    private static final int INDENT = 32;

    private static final int SPACE = 3;

    /** Draws the symbol of an entry around a point. */
    interface Symbol {
        void draw(Canvas canvas, double x, double y);
    }

    record Entry(Symbol symbol, String text) {
        static Entry numbered(int number, String text) {
            return new Entry((canvas, x, y) -> canvas.text(number + ":", x + 12, y + 4, 1, false), text);
        }
    }

    int height(int width) {
        return entries.stream().mapToInt(entry -> height(entry, width)).sum() + (entries.isEmpty() ? 0 : 3 * SPACE);
    }

    private static int height(Entry entry, int width) {
        return SPACE
                + TextLines.HEIGHT
                        * Math.max(1, TextLines.of(entry.text, width - INDENT).size());
    }

    void draw(Canvas canvas, int left, int top, int width) {
        int y = top + TextLines.HEIGHT / 2;
        for (Entry entry : entries) {
            entry.symbol.draw(canvas, left + 12, y);
            canvas.lines(TextLines.of(entry.text, width - INDENT), left + INDENT, y + 4);
            y += height(entry, width);
        }
    }
}
