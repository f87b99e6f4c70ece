package carleman.numerics.internal.formula;

/** Undoes what word processors and web pages do to numbers. */
public final class Typography {
    private Typography() {}

    /** Returns the text with an ASCII minus for each dash, a space for each kind of space, and no space at its ends. */
    public static String plain(String text) {
        StringBuilder plain = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '\u2212' || (c >= '\u2010' && c <= '\u2014')) {
                plain.append('-');
            } else if (c != '\u200B' && c != '\uFEFF') {
                plain.append(Character.isSpaceChar(c) ? ' ' : c);
            }
        }
        return plain.toString().strip();
    }
}
