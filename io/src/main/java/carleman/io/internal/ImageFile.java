package carleman.io.internal;

import carleman.numerics.internal.Memory;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;

/**
 * Pictures as arrays [y, x] that stand the way the picture does: its top row has the largest y. Whole numbers are
 * scaled so that the largest of their type is 1, and floating-point values are kept. Pages are z.
 */
public final class ImageFile {
    /** What {@link ArrayFile#format} calls any picture. */
    public static final String FORMAT = "picture";

    static final long MOST_PIXELS = 1 << 26;

    /** Gives the grey level at each column and row of a page. */
    @FunctionalInterface
    interface Page {
        double at(int x, int y);
    }

    /** Decodes a page. */
    @FunctionalInterface
    interface Pages {
        Page get(int index) throws IOException;
    }

    private ImageFile() {}

    /** Opens a PNG or a BMP file. */
    static StoredArray open(Path path) throws IOException {
        try (ImageInputStream in = new FileImageInputStream(path.toFile())) {
            Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
            if (!readers.hasNext()) {
                throw new IOException("it is not a picture");
            }
            ImageReader reader = readers.next();
            reader.setInput(in);
            return read(path, reader, page -> grey(reader.read(page)));
        }
    }

    static StoredArray read(Path path, ImageReader reader, Pages pages) throws IOException {
        int width = reader.getWidth(0);
        int height = reader.getHeight(0);
        int count = reader.getNumImages(true);
        double pixels = (double) width * height * count;
        if (pixels > MOST_PIXELS) {
            throw FileErrors.refuse(
                    path,
                    "has " + width + " × " + height + " pixels" + (count > 1 ? " on " + count + " pages" : "")
                            + ", above the limit of " + MOST_PIXELS + ". Shrink it");
        }
        // The bound assumes one bit per pixel and the highest possible compression.
        if (pixels > 8.0 * DecompressedParts.LARGEST_RATIO * Files.size(path)) {
            throw FileErrors.truncated(path, "its header promises more pixels than the file can hold");
        }
        Memory.require("Reading " + path, 4, pixels, "Shrink the picture");
        double[] values = new double[(int) pixels];
        for (int index = 0; index < count; index++) {
            if (reader.getWidth(index) != width || reader.getHeight(index) != height) {
                throw FileErrors.refuse(path, "has pages of different sizes. Save one page");
            }
            Page page = pages.get(index);
            for (int at = 0; at < width * height; at++) {
                values[index * width * height + at] = page.at(at % width, height - 1 - at / width);
            }
        }
        int[] shape = count == 1 ? new int[] {height, width} : new int[] {count, height, width};
        return StoredArray.inMemory(path, "", "grey level", new NdArray(shape, values));
    }

    /** Takes the stored samples, not getRGB, which would apply a gamma curve to grey pictures. */
    static Page grey(BufferedImage image) {
        if (image.getColorModel() instanceof IndexColorModel) {
            double[] pixel = new double[4];
            return (x, y) -> {
                int colour = image.getRGB(x, y);
                Arrays.setAll(pixel, band -> (colour >>> (band == 3 ? 24 : 16 - 8 * band) & 255) / 255.0);
                return grey(pixel);
            };
        }
        int[] bits = image.getSampleModel().getSampleSize();
        return grey(image.getRaster(), (band, sample) -> sample / (Math.scalb(1.0, bits[band]) - 1));
    }

    /** Gives the level of a sample of a band. */
    @FunctionalInterface
    interface Level {
        double of(int band, double sample);
    }

    static Page grey(Raster raster, Level level) {
        double[] pixel = new double[raster.getNumBands()];
        return (x, y) -> {
            raster.getPixel(x, y, pixel);
            Arrays.setAll(pixel, band -> level.of(band, pixel[band]));
            return grey(pixel);
        };
    }

    /** Returns the luma, times the opacity if there is one. */
    private static double grey(double[] pixel) {
        double grey = pixel.length < 3 ? pixel[0] : 0.299 * pixel[0] + 0.587 * pixel[1] + 0.114 * pixel[2];
        return pixel.length % 2 == 0 ? grey * pixel[pixel.length - 1] : grey;
    }
}
