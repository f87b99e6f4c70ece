package carleman.app.internal.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.util.Arrays;

/** Draws on a white picture, which becomes a PNG file. */
final class PixelCanvas implements Canvas {
    private final BufferedImage picture;
    private final Graphics2D graphics;

    PixelCanvas(int width, int height) {
        picture = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
        Arrays.fill(pixels(), 0xFFFFFF);
        graphics = picture.createGraphics();
        graphics.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        graphics.setFont(Fonts.PLAIN);
    }

    int width() {
        return picture.getWidth();
    }

    /** Returns the pixels themselves, by rows from the top. */
    int[] pixels() {
        return ((DataBufferInt) picture.getRaster().getDataBuffer()).getData();
    }

    @Override
    public void rule(double x0, double y0, double x1, double y1, int color) {
        graphics.setColor(new Color(color));
        graphics.drawLine((int) Math.round(x0), (int) Math.round(y0), (int) Math.round(x1), (int) Math.round(y1));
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
                1.8f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashed ? new float[] {5, 4} : null, 0));
        pen.draw(path);
        pen.dispose();
    }

    @Override
    public void dot(double x, double y, int color) {
        Graphics2D pen = smooth(color);
        pen.fill(new Ellipse2D.Double(x - 3.5, y - 3.5, 7, 7));
        pen.dispose();
    }

    @Override
    public void text(String text, double x, double y, double alignment, boolean upward) {
        if (Fonts.AVAILABLE) {
            Graphics2D pen = (Graphics2D) graphics.create();
            pen.setColor(new Color(INK));
            pen.translate((int) Math.round(x), (int) Math.round(y));
            if (upward) {
                pen.rotate(-Math.PI / 2);
            }
            pen.drawString(text, -(int) (alignment * pen.getFontMetrics().stringWidth(text)), 0);
            pen.dispose();
        }
    }

    byte[] png() {
        graphics.dispose();
        return Png.encode(picture);
    }

    private Graphics2D smooth(int color) {
        Graphics2D pen = (Graphics2D) graphics.create();
        pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        pen.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        pen.setColor(new Color(color));
        return pen;
    }
}
