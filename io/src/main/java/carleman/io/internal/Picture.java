package carleman.io.internal;

import carleman.numerics.internal.Memory;
import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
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
 * PNG, BMP and TIFF pictures as arrays [y, x] that stand the way the picture does: its top row has the largest y. Whole
 * numbers are scaled to 0 to 1, and floating-point values are kept. The pages of a TIFF stack are z.
 */
final class Picture {
    private static final long MOST_PIXELS = 1 << 26;

    private Picture() {}

    static StoredArray open(Path path) throws IOException {
        try (ImageInputStream in = new FileImageInputStream(path.toFile())) {
            Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
            if (!readers.hasNext()) {
                throw new IOException("it is not a picture");
            }
            ImageReader reader = readers.next();
            reader.setInput(in);
            int width = reader.getWidth(0);
            int height = reader.getHeight(0);
            int pages = reader.getNumImages(true);
            double pixels = (double) width * height * pages;
            if (pixels > MOST_PIXELS) {
                throw FileErrors.refuse(
                        path,
                        "has " + width + " × " + height + " pixels, above the limit of " + MOST_PIXELS + ". Shrink it");
            }
            // At one bit a pixel and the best compression.
            if (pixels > 8.0 * Npz.LARGEST_RATIO * Files.size(path)) {
                throw FileErrors.truncated(path, "its header promises more pixels than the file can hold");
            }
            Memory.require("Reading " + path, 4, pixels, "Shrink the picture");
            double[] values = new double[(int) pixels];
            for (int page = 0; page < pages; page++) {
                if (reader.getWidth(page) != width || reader.getHeight(page) != height) {
                    throw FileErrors.refuse(path, "has pages of different sizes. Save one page");
                }
                copy(reader.read(page), values, page * width * height);
            }
            int[] shape = pages == 1 ? new int[] {height, width} : new int[] {pages, height, width};
            return StoredArray.inMemory(path, "", "grey level", new NdArray(shape, values));
        }
    }

    private static void copy(BufferedImage image, double[] values, int start) {
        Raster raster = image.getRaster();
        boolean indexed = image.getColorModel() instanceof IndexColorModel;
        int type = raster.getTransferType();
        boolean floating = type == DataBuffer.TYPE_FLOAT || type == DataBuffer.TYPE_DOUBLE;
        int[] bits = indexed ? new int[] {8, 8, 8, 8} : raster.getSampleModel().getSampleSize();
        double[] pixel = new double[Math.max(4, bits.length)];
        for (int y = 0; y < image.getHeight(); y++) {
            for (int x = 0; x < image.getWidth(); x++) {
                // The stored samples, not getRGB, which would apply a gamma curve to grey pictures.
                if (indexed) {
                    int colour = image.getRGB(x, y);
                    Arrays.setAll(pixel, band -> colour >>> (band == 3 ? 24 : 16 - 8 * band) & 255);
                } else {
                    raster.getPixel(x, y, pixel);
                }
                for (int band = 0; band < bits.length && !floating; band++) {
                    pixel[band] /= Math.scalb(1.0, bits[band]) - 1;
                }
                double grey = bits.length < 3 ? pixel[0] : 0.299 * pixel[0] + 0.587 * pixel[1] + 0.114 * pixel[2];
                double opacity = bits.length % 2 == 0 ? pixel[bits.length - 1] : 1;
                values[start + (image.getHeight() - 1 - y) * image.getWidth() + x] = grey * opacity;
            }
        }
    }
}
