package carleman.app.internal.report;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.apache.fontbox.ttf.CmapLookup;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.pdmodel.graphics.image.LosslessFactory;
import org.apache.pdfbox.util.Matrix;

/** Draws a PDF file of one page. Its text stays text, in an embedded font, so the file needs none from the machine. */
final class PdfCanvas implements Canvas {
    /** PDFBox ships this font, which has the widths of Arial and covers Latin, Greek and Cyrillic. */
    private static final String FONT = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";

    /** A step of drawing. The document is in memory, so it fails only through a fault of the program. */
    private interface Step {
        void on(PDPageContentStream page) throws IOException;
    }

    private final FigureSize.Sheet sheet;
    private final PDDocument document = new PDDocument();
    private final PDPageContentStream content;
    private final PDType0Font font;
    private final CmapLookup glyphs;

    PdfCanvas(FigureSize.Sheet sheet) {
        this.sheet = sheet;
        float scale = (float) sheet.pointsPerUnit();
        PDPage page = new PDPage(new PDRectangle((float) sheet.width() * scale, (float) sheet.height() * scale));
        document.addPage(page);
        // With a fixed identifier, the same drawing gives the same file.
        document.setDocumentId(0L);
        try (InputStream file = Objects.requireNonNull(PDDocument.class.getResourceAsStream(FONT))) {
            TrueTypeFont parsed = new TTFParser().parse(new RandomAccessReadBuffer(file));
            parsed.setEnableGsub(false);
            glyphs = parsed.getUnicodeCmapLookup();
            font = PDType0Font.load(document, parsed, true);
            content = new PDPageContentStream(document, page);
            content.transform(
                    new Matrix(scale, 0, 0, -scale, 0, page.getMediaBox().getHeight()));
            content.setLineJoinStyle(1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void draw(int color, Step step) {
        try {
            content.saveGraphicsState();
            content.setStrokingColor(new Color(color));
            content.setNonStrokingColor(new Color(color));
            step.on(content);
            content.restoreGraphicsState();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void fill(double x, double y, double width, double height, int color) {
        draw(color, page -> {
            page.addRect((float) x, (float) y, (float) width, (float) height);
            page.fill();
        });
    }

    @Override
    public void picture(Rectangle area, Painter painter) {
        int width = sheet.pixels(area.width);
        int height = sheet.pixels(area.height);
        BufferedImage picture = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
        picture.getRaster().setDataElements(0, 0, width, height, painter.paint(width, height));
        draw(
                INK,
                page -> page.drawImage(
                        LosslessFactory.createFromImage(document, picture),
                        new Matrix(area.width, 0, 0, -area.height, area.x, (float) area.getMaxY())));
    }

    @Override
    public void curve(double[] x, double[] y, int color, boolean dashed) {
        draw(color, page -> {
            page.setLineWidth(STROKE);
            page.setLineDashPattern(dashed ? new float[] {DASH, DASH_GAP} : new float[0], 0);
            page.moveTo((float) x[0], (float) y[0]);
            for (int i = 1; i < x.length; i++) {
                page.lineTo((float) x[i], (float) y[i]);
            }
            page.stroke();
        });
    }

    /** PDF has no circle, but it draws a line of no length with round ends as one. */
    @Override
    public void dot(double x, double y, int color) {
        draw(color, page -> {
            page.setLineWidth(2 * DOT);
            page.setLineCapStyle(1);
            page.moveTo((float) x, (float) y);
            page.lineTo((float) x, (float) y);
            page.stroke();
        });
    }

    @Override
    public void text(String text, double x, double y, double alignment, boolean upward, int color) {
        StringBuilder shown = new StringBuilder();
        text.codePoints().forEach(point -> shown.appendCodePoint(glyphs.getGlyphId(point) == 0 ? '?' : point));
        draw(color, page -> {
            page.beginText();
            page.setFont(font, FONT_SIZE);
            page.setTextMatrix(
                    upward
                            ? new Matrix(0, -1, -1, 0, (float) x, (float) y)
                            : new Matrix(1, 0, 0, -1, (float) x, (float) y));
            page.newLineAtOffset((float) -alignment * font.getStringWidth(shown.toString()) * FONT_SIZE / 1000, 0);
            page.showText(shown.toString());
            page.endText();
        });
    }

    /** Ends the drawing. */
    byte[] file() {
        try (document) {
            content.close();
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            // Object streams would need PDF 1.5, which older versions of pdfTeX do not include.
            document.save(bytes, CompressParameters.NO_COMPRESSION);
            return bytes.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
