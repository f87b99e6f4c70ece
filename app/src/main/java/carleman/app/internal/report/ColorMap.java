package carleman.app.internal.report;

import java.util.stream.IntStream;

/**
 * Colour maps that are perceptually uniform in lightness: straight ramps of lightness in the Oklab space, so equal
 * steps in value look equal, and a grey print loses nothing.
 */
public enum ColorMap {
    /** From dark violet through teal to yellow. */
    SEQUENTIAL,
    /** From blue through white to red, for signed values, with zero in the middle. */
    SIGNED,
    /** From black to white. */
    GREY,
    /** From black through red to pale yellow. */
    HOT;

    static final int LEVELS = 240;

    /** Returns the colours as RGB, from the lowest value to the highest. */
    int[] colors() {
        return IntStream.range(0, LEVELS)
                .map(level -> color(level / (LEVELS - 1.0)))
                .toArray();
    }

    private int color(double s) {
        double size = Math.abs(2 * s - 1);
        return switch (this) {
            case SEQUENTIAL -> oklch(0.2 + 0.74 * s, 0.085 + 0.085 * s * s, 305 - 202 * s);
            case SIGNED -> oklch(0.98 - 0.54 * size, 0.16 * size, s < 0.5 ? 260 : 27);
            case GREY -> oklch(0.1 + 0.9 * s, 0, 0);
            case HOT -> oklch(0.1 + 0.88 * s, 0.02 + 0.17 * (1 - size * size), 20 + 90 * s * s);
        };
    }

    private static int oklch(double lightness, double chroma, double hue) {
        double a = chroma * Math.cos(Math.toRadians(hue));
        double b = chroma * Math.sin(Math.toRadians(hue));
        double l = Math.pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
        double m = Math.pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
        double s = Math.pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
        return srgb(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s) << 16
                | srgb(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s) << 8
                | srgb(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s);
    }

    private static int srgb(double linear) {
        double v = Math.max(0, Math.min(1, linear));
        return (int) Math.round(255 * (v <= 0.0031308 ? 12.92 * v : 1.055 * Math.pow(v, 1 / 2.4) - 0.055));
    }
}
