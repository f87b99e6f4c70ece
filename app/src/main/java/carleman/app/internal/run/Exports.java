package carleman.app.internal.run;

import carleman.app.internal.config.BadInput;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.Illumination;
import carleman.app.internal.experiment.SoundSpeeds;
import carleman.app.internal.job.JobRequest;
import carleman.app.internal.job.OutputFolder;
import carleman.forward.Image;
import carleman.forward.internal.sensors.Frames;
import carleman.io.internal.Coordinates;
import carleman.io.internal.Hdf5;
import carleman.io.internal.Matlab;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import carleman.io.internal.Tiff;
import carleman.io.internal.scan.IpascWriter;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Units;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Copies image.npy, with its coordinates and any other maps, into the other requested formats. */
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
        Set<String> formats = formats(config);
        return Stream.concat(
                        formats.stream().sorted().filter(FILES::containsKey).map(FILES::get),
                        SoundSpeeds.arrayNames(config).stream()
                                .filter(name -> formats.contains("tiff"))
                                .map(name -> name + ".tif"))
                .toList();
    }

    /**
     * Refuses results that a requested format, the disk or the memory cannot hold. A run does this before it reconstructs anything.
     */
    static void requireRoom(JobRequest request, Experiment experiment) {
        Set<String> formats = formats(request.config());
        double bytes = 8.0 * experiment.pixels().size() * experiment.frames().size();
        String size = "the " + experiment.frames().size() + " images take " + Units.text(bytes / 1e9, 3) + " GB";
        if (request.folder().isEmpty()) {
            Memory.require(
                    "Keeping " + experiment.frames().size() + " images",
                    experiment.frames().size(),
                    (double) experiment.pixels().size(),
                    "Choose fewer in data.frames or image.points");
            return;
        }
        String mend = ". Write hdf5 instead, or choose fewer in data.frames or image.points.";
        if (formats.contains("matlab") && bytes > Matlab.LARGEST_VARIABLE) {
            throw request.config().error("output.formats", size + ", and a MATLAB variable holds 2.1 GB" + mend);
        }
        if (formats.contains("tiff") && bytes / 2 > Tiff.LARGEST_FILE) {
            throw request.config()
                    .error("output.formats", size + " as doubles, and a TIFF file holds 4.3 GB of floats" + mend);
        }
        // There is image.npy, a copy of each frame until the run has ended, and a file for each format.
        double needed = bytes
                * (2
                        + formats.stream()
                                .filter(Set.of("hdf5", "matlab", "tiff")::contains)
                                .count());
        long free = request.out().toFile().getUsableSpace();
        if (free > 0 && needed > free) {
            throw new BadInput("--out " + request.out() + ": " + size + ", and writing them needs "
                    + Units.text(needed / 1e9, 3) + " GB, but the disk has " + Units.text(free / 1e9, 3)
                    + " GB free. Choose another disk, or fewer frames in data.frames.");
        }
    }

    /**
     * @param derived the names of the other arrays on the image's pixels
     * @param hasImage tells whether the frame at a position was reconstructed
     */
    static void write(
            Configuration config,
            OutputFolder folder,
            Experiment experiment,
            List<String> derived,
            IntPredicate hasImage)
            throws IOException {
        Set<String> formats = formats(config);
        Map<String, NdArray> speeds =
                formats.isEmpty() ? Map.of() : experiment.speeds().arrays(experiment.pixels());
        if (formats.contains("hdf5") || formats.contains("matlab")) {
            Map<String, StoredArray> maps = new LinkedHashMap<>();
            Stream.concat(Stream.of("image"), derived.stream())
                    .forEach(name -> maps.put(name, folder.array(name + ".npy")));
            speeds.forEach((name, array) -> maps.put(name, StoredArray.of(array)));
            if (formats.contains("hdf5")) {
                Hdf5.write(folder.file("image.h5"), maps, coordinates(experiment));
            }
            if (formats.contains("matlab")) {
                Matlab.write(folder.file("image.mat"), maps, coordinates(experiment));
            }
        }
        if (formats.contains("tiff")) {
            ImageStack images = new ImageStack(folder, "image.npy", experiment.pixels());
            tiff(
                    folder.file("image.tif"),
                    experiment,
                    experiment.frames().size(),
                    frame -> images.values(frame).transposed());
            for (Map.Entry<String, NdArray> array : speeds.entrySet()) {
                tiff(folder.file(array.getKey() + ".tif"), experiment, 1, frame -> array.getValue());
            }
        }
        if (formats.contains("ipasc")) {
            ipasc(folder, experiment, hasImage);
        }
    }

    private static void tiff(Path file, Experiment experiment, int frames, IntFunction<NdArray> frame)
            throws IOException {
        boolean si = experiment.units().si();
        Tiff.write(file, experiment.pixels(), frames, frame, si ? "mm" : "unit", si ? 1e-3 : 1);
    }

    private static Map<String, NdArray> coordinates(Experiment experiment) {
        Map<String, NdArray> arrays = Coordinates.of(experiment.pixels());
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

        return arrays;
    }

    /**
     * Frames that make no whole sweeps are written as measurements at one unnamed wavelength. An unusable frame is
     * written as zeros.
     */
    static void ipasc(OutputFolder folder, Experiment experiment, IntPredicate isUsable) throws IOException {
        int usable = IntStream.range(0, experiment.frames().size())
                .filter(isUsable)
                .findFirst()
                .orElseThrow();
        Illumination light = experiment.illumination();
        List<Integer> frames = experiment.frames();
        Optional<int[][]> sweeps = light.sweeps(frames)
                .filter(all -> light.wavelengths().length > 0 && all.length * all[0].length == frames.size());
        IntUnaryOperator position =
                i -> sweeps.map(all -> all[i % all.length][i / all.length]).orElse(i);
        int[] written =
                IntStream.range(0, frames.size()).map(position).map(frames::get).toArray();
        new IpascWriter(
                        experiment.pixels().box(),
                        experiment.plane(),
                        experiment.medium().backgroundSpeed(),
                        experiment.speeds().map().map(map -> Image.sampling(map.soundSpeed(), experiment.pixels())),
                        sweeps.stream()
                                .flatMapToInt(all -> Arrays.stream(all[0]))
                                .mapToDouble(
                                        at -> light.wavelength(frames.get(at)).orElseThrow())
                                .toArray(),
                        light.energies().length == 0
                                ? new double[0]
                                : Arrays.stream(written)
                                        .mapToDouble(light::energy)
                                        .toArray(),
                        light.timestamps().length == 0
                                ? new double[0]
                                : Arrays.stream(written)
                                        .mapToDouble(light::time)
                                        .toArray())
                .write(
                        folder.file("pressure.hdf5"),
                        frames.size(),
                        i -> (isUsable.test(position.applyAsInt(i))
                                        ? experiment.measurement(position.applyAsInt(i))
                                        : Frames.scaled(0, experiment.measurement(usable)))
                                .pressure());
    }
}
