package carleman.app.internal.report;

import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.List;

/** The font of the pictures. A server may have none, and then they are drawn without text. */
public final class Fonts {
    static final Font PLAIN = new Font(Font.SANS_SERIF, Font.PLAIN, Canvas.FONT_SIZE);
    static final boolean AVAILABLE = probe();

    private Fonts() {}

    private static boolean probe() {
        try {
            Graphics2D graphics = new BufferedImage(8, 8, BufferedImage.TYPE_INT_RGB).createGraphics();
            graphics.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
            graphics.setFont(PLAIN);
            graphics.drawString("0", 0, 8);
            return true;
        } catch (RuntimeException | LinkageError | InternalError noFonts) {
            return false;
        }
    }

    /** Returns a warning if there is no font. The first call loads the graphics system. */
    public static List<String> warnings() {
        return AVAILABLE
                ? List.of()
                : List.of("This machine has no fonts, so the pictures have no labels. Install fontconfig and a font.");
    }
}
