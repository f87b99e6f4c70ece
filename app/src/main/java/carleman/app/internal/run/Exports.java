package carleman.app.internal.run;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.job.OutputFolder;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.Coordinates;
import carleman.io.internal.Hdf5;
import carleman.io.internal.Matlab;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import carleman.io.internal.Tiff;
import carleman.io.internal.scan.IpascWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Copies image.npy, with its coordinates, into the other formats that were asked for. */
final class Exports {
    private static final Map<String, String> FILES =
            Map.of("hdf5", "image.h5", "matlab", "image.mat", "tiff", "image.tif", "ipasc", "pressure.hdf5");

    private Exports() {}

    static Set<String> formats(Configuration config) {
        return config.get("output.formats").optional().stream()
                .flatMap(setting -> setting.items().stream())
                .map(item -> item.word("hdf5", "matlab", "tiff", "ipasc", "npy"))
                .collect(Collectors.toSet());
    }

    /** Returns the names of the files that are asked for. */
    static List<String> names(Configuration config) {
        return formats(config).stream()
                .sorted()
                .filter(FILES::containsKey)
                .map(FILES::get)
                .toList();
    }

    static void write(Configuration config, OutputFolder folder, Path images, Experiment experiment)
            throws IOException {
        Set<String> formats = formats(config);
        if (formats.isEmpty()) {
            return;
        }
        Grid pixels = experiment.pixels();
        try (ArrayFile file = ArrayFile.open(images)) {
            StoredArray stored = file.get("");
            if (formats.contains("hdf5") || formats.contains("matlab")) {
                Map<String, NdArray> arrays =
                        Coordinates.with(config.get("output.formats").blame(stored::read), pixels);
                if (experiment.frames().size() > 1) {
                    arrays.put(
                            "frame",
                            NdArray.vector(experiment.frames().stream()
                                    .mapToDouble(Integer::doubleValue)
                                    .toArray()));
                }
                if (formats.contains("hdf5")) {
                    Hdf5.write(folder.file("image.h5"), arrays);
                }
                if (formats.contains("matlab")) {
                    Matlab.write(folder.file("image.mat"), arrays);
                }
            }
            if (formats.contains("tiff")) {
                boolean si = experiment.isSi();
                Tiff.write(
                        folder.file("image.tif"),
                        pixels,
                        experiment.frames().size(),
                        i -> frame(stored, i, pixels),
                        si ? "mm" : "unit",
                        si ? 1e-3 : 1);
            }
        }
        if (formats.contains("ipasc")) {
            ipasc(folder, experiment);
        }
    }

    static void ipasc(OutputFolder folder, Experiment experiment) {
        IpascWriter.write(
                folder.file("pressure.hdf5"),
                experiment.measurement(0).pressure(),
                experiment.pixels().box(),
                experiment.medium().backgroundSpeed());
    }

    private static Image frame(StoredArray stored, int index, Grid pixels) {
        int[] offset = new int[stored.shape().length];
        int[] extent = stored.shape().clone();
        if (extent.length > pixels.dimension()) {
            offset[0] = index;
            extent[0] = 1;
        }
        return stored.read(offset, extent).squeezed().toImage(pixels.box());
    }
}
