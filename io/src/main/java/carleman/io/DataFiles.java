package carleman.io;

import carleman.forward.Box;
import carleman.forward.Image;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.Coordinates;
import carleman.io.internal.FileErrors;
import carleman.io.internal.Hdf5;
import carleman.io.internal.Matlab;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.io.internal.StoredArray;
import carleman.io.internal.Tiff;
import carleman.io.internal.Vtk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.UUID;

/** Images and tables in files. One that cannot be read raises {@link IllegalArgumentException} with its name. */
public final class DataFiles {
    private static final double MILLIMETRE = 1e-3;

    private DataFiles() {}

    /**
     * Writes an image in the format of the file's extension, and replaces any file of that name once the new one is
     * whole.
     *
     * <ul>
     *   <li>{@code .npy}: the values, indexed [y, x] or [z, y, x].
     *   <li>{@code .h5}, {@code .hdf5}, {@code .mat}: those as {@code image}, and the coordinates {@code x}, {@code y}, {@code z}.
     *   <li>{@code .tif}, {@code .tiff}: 32-bit, with ImageJ's calibration in millimetres, the grid's lengths being metres.
     *   <li>{@code .vti}: a volume, for ParaView.
     * </ul>
     */
    public static void writeImage(Path file, Image image) throws IOException {
        Path partial = file.resolveSibling("." + UUID.randomUUID() + ".part");
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || !Files.isDirectory(folder)) {
            throw FileErrors.refuse(file, "lies in no folder that exists. Create that first");
        }
        try {
            switch (String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).replaceAll("(?s).*\\.", "")) {
                case "npy" -> Npy.write(partial, NdArray.of(image));
                case "h5", "hdf5" -> Hdf5.write(partial, Coordinates.with(NdArray.of(image), image.grid()));
                case "mat" -> Matlab.write(partial, Coordinates.with(NdArray.of(image), image.grid()));
                case "tif", "tiff" ->
                    Tiff.write(partial, image.grid(), 1, frame -> NdArray.of(image), "mm", MILLIMETRE);
                case "vti" -> {
                    if (image.grid().dimension() != 3) {
                        throw FileErrors.refuse(file, "would hold a volume, but the image is 2-D. Use .tif or .npy");
                    }
                    Vtk.write(partial, image.grid(), image.values());
                }
                default ->
                    throw FileErrors.refuse(
                            file, "names no format for images. End it in .npy, .h5, .mat, .tif or .vti");
            }
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    /**
     * Reads an array indexed [y, x] or [z, y, x], or a picture, as an image that fills a box.
     *
     * @param name that of the array, or empty if the file holds no other
     */
    public static Image readImage(Path file, String name, Box box) {
        NdArray array = read(file, name);
        if (array.rank() != box.dimension()) {
            throw FileErrors.refuse(
                    file,
                    "holds an array of shape " + NdArray.describe(array.shape()) + ", but the box is " + box.dimension()
                            + "-D");
        }
        return array.toImage(box);
    }

    /**
     * Reads an array of one or two axes as rows: sensors' positions, say, or an impulse response, which makes a single
     * row.
     *
     * @param name that of the array, or empty if the file holds no other
     */
    public static double[][] readTable(Path file, String name) {
        NdArray array = read(file, name);
        if (array.rank() > 2) {
            throw FileErrors.refuse(
                    file, "holds an array of shape " + NdArray.describe(array.shape()) + ", which is no table");
        }
        return array.rank() == 2 ? array.rows() : new double[][] {array.values()};
    }

    private static NdArray read(Path file, String name) {
        try (ArrayFile arrays = ArrayFile.open(file)) {
            StoredArray stored = arrays.get(name);
            return stored.read().requireFinite(stored.label()).squeezed();
        }
    }
}
