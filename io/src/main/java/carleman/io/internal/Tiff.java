package carleman.io.internal;

import carleman.forward.Grid;
import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.WritableRaster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.function.IntFunction;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.plugins.tiff.BaselineTIFFTagSet;
import javax.imageio.plugins.tiff.TIFFDirectory;
import javax.imageio.plugins.tiff.TIFFField;
import javax.imageio.plugins.tiff.TIFFTag;
import javax.imageio.stream.FileImageOutputStream;
import javax.imageio.stream.ImageOutputStream;

/** 32-bit floating-point TIFF with ImageJ's calibration. The top row has the largest y; z and frames are pages. */
public final class Tiff {
    /** A TIFF file addresses its pages with 32 bits. */
    public static final double LARGEST_FILE = 0x1p32;

    private Tiff() {}

    /**
     * Writes frames [(z,) y, x] one at a time.
     *
     * @param unit the name of the unit of length, and {@code perUnit} how many of the grid's units make one
     */
    public static void write(Path file, Grid grid, int frames, IntFunction<NdArray> frame, String unit, double perUnit)
            throws IOException {
        int width = grid.points(0);
        int height = grid.points(1);
        int slices = grid.dimension() == 3 ? grid.points(2) : 1;
        ComponentColorModel model = new ComponentColorModel(
                ColorSpace.getInstance(ColorSpace.CS_GRAY), false, false, Transparency.OPAQUE, DataBuffer.TYPE_FLOAT);
        WritableRaster raster = model.createCompatibleWritableRaster(width, height);
        BufferedImage page = new BufferedImage(model, raster, false, null);
        ImageWriter writer = writerOfJava();
        TIFFDirectory tags = TIFFDirectory.createFromMetadata(
                writer.getDefaultImageMetadata(new ImageTypeSpecifier(page), writer.getDefaultWriteParam()));
        // No "ImageJ=" count of images: with one, ImageJ would assume that the pages' pixels are contiguous.
        String description = "ImageJ=1.54\nslices=" + slices + "\nframes=" + frames + "\nunit=" + unit
                + "\nxorigin=" + -grid.box().axis(0).low() / grid.spacing(0)
                + "\nyorigin=" + grid.box().axis(1).high() / grid.spacing(1)
                + (slices == 1
                        ? ""
                        : "\nzorigin=" + -grid.box().axis(2).low() / grid.spacing(2) + "\nspacing="
                                + grid.spacing(2) / perUnit)
                + "\ninverty=true\n";
        add(tags, BaselineTIFFTagSet.TAG_IMAGE_DESCRIPTION, TIFFTag.TIFF_ASCII, new String[] {description});
        add(tags, BaselineTIFFTagSet.TAG_RESOLUTION_UNIT, TIFFTag.TIFF_SHORT, new char[] {
            BaselineTIFFTagSet.RESOLUTION_UNIT_NONE
        });
        add(tags, BaselineTIFFTagSet.TAG_X_RESOLUTION, TIFFTag.TIFF_RATIONAL, rational(perUnit / grid.spacing(0)));
        add(tags, BaselineTIFFTagSet.TAG_Y_RESOLUTION, TIFFTag.TIFF_RATIONAL, rational(perUnit / grid.spacing(1)));
        add(tags, BaselineTIFFTagSet.TAG_ROWS_PER_STRIP, TIFFTag.TIFF_LONG, new long[] {height});
        try (ImageOutputStream out = new FileImageOutputStream(file.toFile())) {
            writer.setOutput(out);
            writer.prepareWriteSequence(null);
            for (int f = 0; f < frames; f++) {
                double[] values = frame.apply(f).values();
                for (int row = 0; row < slices * height; row++) {
                    raster.setSamples(
                            0,
                            height - 1 - row % height,
                            width,
                            1,
                            0,
                            Arrays.copyOfRange(values, row * width, (row + 1) * width));
                    if (row % height == height - 1) {
                        writer.writeToSequence(
                                new IIOImage(page, null, tags.getAsMetadata()), writer.getDefaultWriteParam());
                    }
                }
            }
            writer.endWriteSequence();
        } finally {
            writer.dispose();
        }
    }

    private static void add(TIFFDirectory tags, int number, int type, Object value) {
        tags.addTIFFField(new TIFFField(BaselineTIFFTagSet.getInstance().getTag(number), type, 1, value));
    }

    private static long[][] rational(double value) {
        long denominator = (long) Math.max(1, 1e9 / Math.max(1, value));
        return new long[][] {{Math.min(Integer.MAX_VALUE, Math.round(value * denominator)), denominator}};
    }

    /** The library that reads TIFF brings a writer too, which does not take Java's tags. */
    private static ImageWriter writerOfJava() {
        Iterator<ImageWriter> writers = ImageIO.getImageWritersByFormatName("tiff");
        ImageWriter writer = writers.next();
        while (!writer.getClass().getModule().equals(ImageIO.class.getModule())) {
            writer = writers.next();
        }
        return writer;
    }
}
