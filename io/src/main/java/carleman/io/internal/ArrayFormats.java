package carleman.io.internal;

import carleman.io.internal.hdf5.HdfStorage;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * Identifies the format of a file from its first bytes. For an unsupported format, the error says how to convert it.
 */
public final class ArrayFormats {
    /** How a file's first bytes, as Latin-1, show a format that is not read. */
    private static final Map<String, String> FOREIGN = Map.of(
            "\u001F\u008B.*", "is compressed with gzip. Unpack it first",
            "Octave-1-[LB].*", "is in Octave's binary format, which is not supported. Save it with -v7 or -text",
            "\u000E\u0003\u0013\u0001.*", "is in HDF4, which is not supported. Convert it with h4toh5",
            "CDF[\u0001\u0002\u0005].*",
                    "is in classic netCDF, which is not supported. Convert it with `nccopy -k nc4`",
            "TDSm.*", "is in TDMS, which is not supported. Convert it to HDF5 with npTDMS",
            ".{128}DICM.*", "is in DICOM, which is not supported. Save its pixels as NumPy or TIFF",
            "\u00FF\u00D8\u00FF.*", "is a JPEG picture, which is not supported. Save it as PNG",
            "\u00D0\u00CF\u0011\u00E0.*", "is an old Excel workbook, which is not supported. Save the sheet as CSV",
            "version https://git-lfs.*", "is a pointer of Git LFS, and not the file itself. Run `git lfs pull`");

    /** The error for a binary file in no known format. */
    public static final class Unknown extends IllegalArgumentException {
        private Unknown(Path path) {
            super(
                    path + " is in no known format. If it is raw binary, give its layout, as in"
                            + " {file: ..., type: int16, shape: [128, 2048]}; `carleman inspect` guesses at that. Otherwise save it as NumPy, MATLAB, HDF5 or CSV.");
        }
    }

    private ArrayFormats() {}

    static ArrayFile open(Path path) {
        if (Msot.isOne(path)) {
            return Msot.open(path);
        }
        if (Files.isDirectory(path)) {
            throw FileErrors.refuse(
                    path,
                    "is not a file. Name one, or those of the folder by a pattern, as in {files: \"scope/*.csv\"}");
        }
        if (FileErrors.size(path) == 0) {
            throw FileErrors.refuse(path, "is empty");
        }
        byte[] bytes;
        boolean hdf5;
        try (FileChannel channel = FileChannel.open(path)) {
            bytes = Channels.newInputStream(channel).readNBytes(2048);
            hdf5 = HdfStorage.find(channel).isPresent();
        } catch (IOException e) {
            throw FileErrors.unreadable(path, e);
        }
        String start = new String(bytes, StandardCharsets.ISO_8859_1);
        String name = String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
        if (start.startsWith("\u0093NUMPY")) {
            return ArrayFile.read(path, "NumPy array", file -> file.add(Npy.open(path)));
        } else if (start.startsWith("PK\u0003\u0004")) {
            return ArrayFile.read(path, "NumPy archive", Npz::read);
        } else if (hdf5) {
            boolean matlab = start.startsWith("MATLAB");
            return ArrayFile.read(path, matlab ? "MATLAB 7.3" : "HDF5", file -> Hdf5Reader.read(file, matlab));
        } else if (start.startsWith("\0\u0001IM", 124) || start.startsWith("\u0001\0MI", 124)) {
            return ArrayFile.read(path, "MATLAB 5", Matlab5::read);
        } else if (start.matches("(?s)(II[*+]\0|MM\0[*+]).*")) {
            return ArrayFile.read(path, ImageFile.FORMAT, file -> file.add(TiffPages.read(path)));
        } else if (start.startsWith("\u0089PNG") || name.endsWith(".bmp")) {
            return ArrayFile.read(path, ImageFile.FORMAT, file -> file.add(ImageFile.open(path)));
        } else if (Matlab4.isOne(bytes)) {
            return ArrayFile.read(path, "MATLAB 4", Matlab4::read);
        }
        return text(path, name, bytes, start);
    }

    private static ArrayFile text(Path path, String name, byte[] bytes, String start) {
        FOREIGN.forEach((signature, problem) -> {
            if (start.matches("(?s)" + signature)) {
                throw FileErrors.refuse(path, problem);
            }
        });
        Optional<String> text = TextFile.start(bytes);
        if (text.filter(OctaveText::isOne).isPresent()) {
            return ArrayFile.read(path, "Octave text", OctaveText::read);
        }
        // MATLAB's save -ascii writes a table under its own ending.
        boolean table = name.matches("(?s).*\\.(csv|tsv|txt|dat)")
                || (name.endsWith(".mat") && text.isPresent() && !start.startsWith("MATLAB"));
        if (ArrayFile.looksLikeOne(name) && !table) {
            throw FileErrors.truncated(path, "it does not start as a file of its kind does");
        }
        if (text.isEmpty() && !name.matches("(?s).*\\.(csv|tsv|txt)")) {
            throw new Unknown(path);
        }
        return ArrayFile.read(path, "text table", file -> file.add(Csv.read(path)));
    }

    /**
     * Opens raw binary. What follows the array is ignored.
     *
     * @param shape the last axis fastest; one extent may be −1, for as many as the file holds
     */
    public static ArrayFile raw(Path path, ElementType type, int[] shape, long offset) {
        long size = FileErrors.size(path);
        double known = StoredArray.count(Arrays.stream(shape).map(Math::abs).toArray()) * type.width();
        int[] extents = Arrays.stream(shape)
                .map(extent -> extent < 0 ? (int) Math.max(1, (size - offset) / known) : extent)
                .toArray();
        FlatArray elements = new FlatArray(type, extents, offset);
        if (elements.end() > size) {
            throw FileErrors.refuse(
                    path,
                    String.format(
                            Locale.ROOT,
                            "holds %d bytes, but %s of shape %s after %d bytes needs %.0f. Check the type, the shape and the offset, and that the file is whole",
                            size,
                            type.name(),
                            NdArray.describe(extents),
                            offset,
                            elements.end()));
        }
        return ArrayFile.read(path, "raw binary", file -> file.add(elements.in(path, "")));
    }
}
