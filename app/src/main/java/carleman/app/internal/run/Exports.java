package carleman.app.internal.run;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.Illumination;
import carleman.app.internal.job.OutputFolder;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.Coordinates;
import carleman.io.internal.Hdf5;
import carleman.io.internal.Matlab;
import carleman.io.internal.NdArray;
import carleman.io.internal.Tiff;
import carleman.io.internal.scan.IpascWriter;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Copies image.npy, with its coordinates, into the other requested formats. */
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

    static void write(Configuration config, OutputFolder folder, Experiment experiment) throws IOException {
        Set<String> formats = formats(config);
        if (formats.contains("hdf5") || formats.contains("matlab")) {
            Map<String, NdArray> arrays = config.get("output.formats").blame(() -> arrays(folder, experiment));
            if (formats.contains("hdf5")) {
                Hdf5.write(folder.file("image.h5"), arrays);
            }
            if (formats.contains("matlab")) {
                Matlab.write(folder.file("image.mat"), arrays);
            }
        }
        if (formats.contains("tiff")) {
            boolean si = experiment.units().si();
            ImageStack images = new ImageStack(folder.file("image.npy"), experiment.pixels());
            Tiff.write(
                    folder.file("image.tif"),
                    experiment.pixels(),
                    experiment.frames().size(),
                    images::read,
                    si ? "mm" : "unit",
                    si ? 1e-3 : 1);
        }
        if (formats.contains("ipasc")) {
            ipasc(folder, experiment);
        }
    }

    private static Map<String, NdArray> arrays(OutputFolder folder, Experiment experiment) {
        Function<String, NdArray> written = name -> {
            try (ArrayFile file = ArrayFile.open(folder.file(name + ".npy"))) {
                return file.get("").read();
            }
        };
        Map<String, NdArray> arrays = Coordinates.with(written.apply("image"), experiment.pixels());
        List<Integer> frames = experiment.frames();
        if (frames.size() > 1) {
            arrays.put(
                    "frame",
                    NdArray.vector(
                            frames.stream().mapToDouble(Integer::doubleValue).toArray()));
        }
        if (experiment.illumination().wavelengths().length > 1) {
            arrays.put(
                    "wavelength",
                    NdArray.vector(frames.stream()
                            .flatMapToDouble(frame -> experiment.illumination().wavelength(frame).stream())
                            .toArray()));
        }
        experiment
                .unmix()
                .map(SpectralResults::arrays)
                .orElse(List.of())
                .forEach(name -> arrays.put(name, written.apply(name)));
        return arrays;
    }

    /** Frames that make no whole sweeps are written as measurements at one unnamed wavelength. */
    static void ipasc(OutputFolder folder, Experiment experiment) throws IOException {
        Illumination light = experiment.illumination();
        List<Integer> frames = experiment.frames();
        Optional<int[][]> sweeps = light.sweeps(frames)
                .filter(all -> light.wavelengths().length > 0 && all.length * all[0].length == frames.size());
        IntUnaryOperator position =
                i -> sweeps.map(all -> all[i % all.length][i / all.length]).orElse(i);
        new IpascWriter(
                        experiment.pixels().box(),
                        experiment.plane(),
                        experiment.medium().backgroundSpeed(),
                        sweeps.stream()
                                .flatMapToInt(all -> Arrays.stream(all[0]))
                                .mapToDouble(
                                        at -> light.wavelength(frames.get(at)).orElseThrow())
                                .toArray(),
                        IntStream.range(0, light.energies().length == 0 ? 0 : frames.size())
                                .map(position)
                                .mapToDouble(at -> light.energy(frames.get(at)))
                                .toArray())
                .write(
                        folder.file("pressure.hdf5"),
                        frames.size(),
                        i -> experiment.measurement(position.applyAsInt(i)).pressure());
    }
}
