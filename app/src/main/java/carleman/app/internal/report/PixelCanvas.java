package carleman.app.internal.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.util.Arrays;

/** Draws on a white picture, which becomes a PNG file. Lines along the axes cover whole pixels, so they stay sharp. */
final class PixelCanvas implements Canvas {
    private final FigureSize.Sheet sheet;
    private final int width;
    private final int[] pixels;
    private final Graphics2D graphics;

    PixelCanvas(FigureSize.Sheet sheet) {
        this.sheet = sheet;
        width = sheet.pixels(sheet.width());
        BufferedImage picture = new BufferedImage(width, sheet.pixels(sheet.height()), BufferedImage.TYPE_INT_RGB);
        pixels = ((DataBufferInt) picture.getRaster().getDataBuffer()).getData();
        Arrays.fill(pixels, 0xFFFFFF);
        graphics = picture.createGraphics();
        graphics.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    }

    private double scale() {
        return sheet.unit() * sheet.dpi();
    }

    @Override
    public void fill(double x, double y, double across, double down, int color) {
        graphics.setColor(new Color(color));
        graphics.fillRect(
                sheet.pixels(x), sheet.pixels(y), Math.max(1, sheet.pixels(across)), Math.max(1, sheet.pixels(down)));
    }

    @Override
    public void picture(Rectangle area, Painter painter) {
        int left = sheet.pixels(area.x);
        int top = sheet.pixels(area.y);
        int across = sheet.pixels(area.getMaxX()) - left;
        int down = sheet.pixels(area.getMaxY()) - top;
        int[] painted = painter.paint(across, down);
        for (int row = 0; row < down; row++) {
            System.arraycopy(painted, row * across, pixels, (top + row) * width + left, across);
        }
    }

    @Override
    public void curve(double[] x, double[] y, int color, boolean dashed) {
        Path2D path = new Path2D.Double();
        path.moveTo(x[0], y[0]);
        for (int i = 1; i < x.length; i++) {
            path.lineTo(x[i], y[i]);
        }
        Graphics2D pen = smooth(color);
        pen.setStroke(new BasicStroke(
                STROKE,
                BasicStroke.CAP_BUTT,
                BasicStroke.JOIN_ROUND,
                1,
                dashed ? new float[] {DASH, DASH_GAP} : null,
                0));
        pen.draw(path);
        pen.dispose();
    }

    @Override
    public void dot(double x, double y, int color) {
        Graphics2D pen = smooth(color);
        pen.fill(new Ellipse2D.Double(x - DOT, y - DOT, 2 * DOT, 2 * DOT));
        pen.dispose();
    }

    @Override
    public void text(String text, double x, double y, double alignment, boolean upward, int color) {
        if (Fonts.AVAILABLE) {
            Graphics2D pen = (Graphics2D) graphics.create();
            pen.setFont(Fonts.PLAIN.deriveFont((float) (FONT_SIZE * scale())));
            pen.setColor(new Color(color));
            pen.translate(sheet.pixels(x), sheet.pixels(y));
            if (upward) {
                pen.rotate(-Math.PI / 2);
            }
            pen.drawString(text, -(int) (alignment * pen.getFontMetrics().stringWidth(text)), 0);
            pen.dispose();
        }
    }

    byte[] png() {
        graphics.dispose();
        return Png.encode(pixels, width, sheet.dpi());
    }

    private Graphics2D smooth(int color) {
        Graphics2D pen = (Graphics2D) graphics.create();
        pen.scale(scale(), scale());
        pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        pen.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        pen.setColor(new Color(color));
        return pen;
    }
}
