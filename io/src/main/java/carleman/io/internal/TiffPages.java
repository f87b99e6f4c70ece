package carleman.io.internal;

import com.twelvemonkeys.imageio.metadata.CompoundDirectory;
import com.twelvemonkeys.imageio.metadata.Directory;
import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.Map;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;

/**
 * Reads TIFF and BigTIFF as a {@link ImageFile}. The samples are taken as they are stored, not as a screen shows them.
 */
final class TiffPages {
    private static final Map<Long, String> UNSUPPORTED = Map.of(
            34712L,
            "JPEG 2000",
            34887L,
            "LERC",
            34925L,
            "LZMA",
            50000L,
            "Zstandard",
            50001L,
            "WebP",
            50002L,
            "JPEG XL");

    /** The values of the tags for the format of a sample and for its meaning. */
    private static final int UNSIGNED = 1;

    private static final int SIGNED = 2;
    private static final int FLOAT = 3;
    private static final int MIN_IS_WHITE = 0;
    private static final int MIN_IS_BLACK = 1;

    private static final int MOST_BANDS = 4;

    private TiffPages() {}

    static StoredArray read(Path path) throws IOException {
        try (ImageInputStream in = new FileImageInputStream(path.toFile())) {
            CompoundDirectory pages = (CompoundDirectory) new TIFFReader().read(in);
            in.seek(0);
            ImageReader reader = new TIFFImageReaderSpi().createReaderInstance();
            reader.setInput(in);
            return ImageFile.read(path, reader, index -> page(path, reader, index, pages.getDirectory(index)));
        }
    }

    private static ImageFile.Page page(Path path, ImageReader reader, int index, Directory tags) throws IOException {
        requireSupported(path, tags);
        long format = tag(tags, TIFF.TAG_SAMPLE_FORMAT, UNSIGNED);
        long meaning = tag(tags, TIFF.TAG_PHOTOMETRIC_INTERPRETATION, MIN_IS_BLACK);
        int bits = (int) tag(tags, TIFF.TAG_BITS_PER_SAMPLE, 1);
        if (format == FLOAT) {
            return ImageFile.grey(reader.readRaster(index, null), (band, sample) -> sample);
        }
        if (meaning > MIN_IS_BLACK && bits < Integer.SIZE && format != SIGNED) {
            return ImageFile.grey(reader.read(index));
        }
        // The raster's own type may have the other sign.
        double range = Math.scalb(1.0, bits);
        return ImageFile.grey(reader.readRaster(index, null), (band, sample) -> {
            double unsigned = sample < 0 ? sample + range : sample;
            double level = format == SIGNED
                    ? (unsigned < range / 2 ? unsigned : unsigned - range) / (range / 2 - 1)
                    : unsigned / (range - 1);
            return meaning == MIN_IS_WHITE && band == 0 ? 1 - level : level;
        });
    }

    private static void requireSupported(Path path, Directory tags) {
        String compression = UNSUPPORTED.get(tag(tags, TIFF.TAG_COMPRESSION, 1));
        if (compression != null) {
            throw FileErrors.refuse(
                    path,
                    "is compressed with " + compression
                            + ", which is not supported. Convert it with `tiffcp -c zip OLD NEW`");
        }
        long format = tag(tags, TIFF.TAG_SAMPLE_FORMAT, UNSIGNED);
        if (format > FLOAT + 1
                || (format != FLOAT && tag(tags, TIFF.TAG_BITS_PER_SAMPLE, 1) > Integer.SIZE)
                || tag(tags, TIFF.TAG_SAMPLES_PER_PIXEL, 1) > MOST_BANDS) {
            throw FileErrors.refuse(
                    path,
                    "holds complex numbers, 64-bit integers or more than four channels, which are not supported. Save one channel as floats");
        }
        if ((double) tag(tags, TIFF.TAG_TILE_WIDTH, 1) * tag(tags, TIFF.TAG_TILE_HEIGTH, 1) > ImageFile.MOST_PIXELS) {
            throw FileErrors.truncated(path, "its tiles are larger than any picture may be");
        }
    }

    /** Returns the first number of a tag. */
    private static long tag(Directory tags, int number, long absent) {
        Entry entry = tags.getEntryById(number);
        if (entry == null) {
            return absent;
        }
        Object value = entry.getValue();
        return ((Number) (value.getClass().isArray() ? Array.get(value, 0) : value)).longValue();
    }
}
