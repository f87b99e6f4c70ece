package carleman.app.internal.report;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Quantity;
import java.awt.Dimension;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The size of the files of a drawing. Text keeps its size, and the layout takes what is left. If a drawing does not fit
 * even so, it is scaled down as a whole.
 *
 * @param inches the width and perhaps the height, or neither for the drawing's usual size
 * @param dpi the pixels per inch
 * @param fontSize in points, or empty for text that grows with the picture
 */
record FigureSize(List<Double> inches, double dpi, OptionalDouble fontSize) {
    /** The resolution of a screen, as CSS defines it, and the one that journals ask of pictures. */
    private static final double SCREEN_DPI = 96;

    private static final double PRINT_DPI = 300;
    private static final double PRINT_POINTS = 8;
    private static final double POINTS_PER_INCH = 72;
    static final double METRES_PER_INCH = 0.0254;

    /** The bounds of a stated side, in pixels. The largest square takes half a gigabyte to encode. */
    private static final int FEWEST_PIXELS = 100;

    private static final int MOST_PIXELS = 6000;

    static final FigureSize USUAL = new FigureSize(List.of(), SCREEN_DPI, OptionalDouble.empty());

    /**
     * A drawing's place on its file.
     *
     * @param width in the units of its canvas, like the height
     * @param unit the size of one of those in inches
     */
    record Sheet(double width, double height, double unit, double dpi) {
        static Sheet onScreen(int width, int height) {
            return new Sheet(width, height, 1 / SCREEN_DPI, SCREEN_DPI);
        }

        double pointsPerUnit() {
            return unit * POINTS_PER_INCH;
        }

        /** Returns the pixel at a position, or the number of pixels in a length. */
        int pixels(double units) {
            return (int) Math.round(units * unit * dpi);
        }

        /** Returns it with the resolution for the pictures within a vector file, which suits print. */
        Sheet forPrint() {
            return new Sheet(width, height, unit, Math.max(dpi, Math.min(PRINT_DPI, 2 * dpi)));
        }
    }

    /** Reads its keys of the section {@code picture}. */
    static FigureSize read(ConfigValue section) {
        ConfigValue size = section.get("size");
        List<ConfigValue> sides = size.optional().map(ConfigValue::items).orElse(List.of());
        if (size.isPresent() && (sides.isEmpty() || sides.size() > 2)) {
            throw size.error("give a width, or [width, height], such as 85 mm or [1200, 900].");
        }
        boolean isPrinted = sides.stream().anyMatch(side -> !isInPixels(side));
        double dpi = section.get("dpi")
                .optional()
                .map(value -> within(value, value.number(Quantity.NUMBER), 30, 2400, "300"))
                .orElse(isPrinted ? PRINT_DPI : SCREEN_DPI);
        ConfigValue font = section.get("font_size");
        return new FigureSize(
                sides.stream().map(side -> inches(side, dpi)).toList(),
                dpi,
                font.isPresent()
                        ? OptionalDouble.of(within(font, without("pt", font), 4, 72, "8 pt"))
                        : isPrinted ? OptionalDouble.of(PRINT_POINTS) : OptionalDouble.empty());
    }

    private static boolean isInPixels(ConfigValue side) {
        return List.of("", "px").contains(Quantity.unit(side.text()));
    }

    private static double without(String unit, ConfigValue value) {
        return value.blame(() -> Quantity.NUMBER.parse(value.text().replaceFirst(" *" + unit + " *$", "")));
    }

    private static double inches(ConfigValue side, double dpi) {
        double inches = isInPixels(side)
                ? without("px", side) / dpi
                : Quantity.unit(side.text()).equals("in")
                        ? without("in", side)
                        : side.number(Quantity.LENGTH) / METRES_PER_INCH;
        long pixels = Math.round(inches * dpi);
        if (pixels < FEWEST_PIXELS || pixels > MOST_PIXELS) {
            throw side.error(side.text() + " makes " + pixels + " pixels, but a side has from " + FEWEST_PIXELS + " to "
                    + MOST_PIXELS + ". Give pixels, or a length with its unit such as 85 mm, or change picture.dpi.");
        }
        return inches;
    }

    private static double within(ConfigValue value, double number, int least, int most, String example) {
        if (number < least || number > most) {
            throw value.error("must be from " + least + " to " + most + ", such as " + example + ".");
        }
        return number;
    }

    Sheet sheet(Drawing drawing) {
        double grown = inches.isEmpty() ? 1 / SCREEN_DPI : Math.max(1 / dpi, inches.get(0) / drawing.usualWidth());
        double unit = fontSize.isPresent() ? fontSize.getAsDouble() / POINTS_PER_INCH / Canvas.FONT_SIZE : grown;
        double across = inches.isEmpty() ? unit * drawing.usualWidth() : inches.get(0);
        Dimension least = drawing.least();
        unit = Math.min(unit, across / least.width);
        if (inches.size() == 2) {
            unit = Math.min(unit, inches.get(1) / least.height);
            return new Sheet(across / unit, inches.get(1) / unit, unit, dpi);
        }
        double height = drawing.height((int) Math.round(across / unit));
        // A tall picture, or one of usual size under a high resolution, could otherwise exhaust the memory.
        double fitting = MOST_PIXELS / Math.sqrt(across * height * unit);
        return new Sheet(across / unit, height, unit, Math.min(dpi, fitting));
    }

    byte[] png(Drawing drawing) {
        Sheet sheet = sheet(drawing);
        return drawn(drawing, sheet, new PixelCanvas(sheet)).png();
    }

    byte[] svg(Drawing drawing) {
        Sheet sheet = sheet(drawing).forPrint();
        return drawn(drawing, sheet, new SvgCanvas(sheet, drawing.title())).file();
    }

    byte[] pdf(Drawing drawing) {
        Sheet sheet = sheet(drawing).forPrint();
        return drawn(drawing, sheet, new PdfCanvas(sheet)).file();
    }

    private static <C extends Canvas> C drawn(Drawing drawing, Sheet sheet, C canvas) {
        drawing.draw(canvas, (int) Math.round(sheet.width), (int) Math.round(sheet.height));
        return canvas;
    }
}
