package carleman.io;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.FileErrors;
import carleman.io.internal.OpenFiles;
import carleman.io.internal.scan.ScanFormat;
import carleman.io.internal.scan.ScanFormats;
import carleman.io.internal.scan.ScanRequest;
import carleman.io.internal.scan.StoredScan;
import carleman.reduction.Conditioning;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The frames of a scan in files. They are read one at a time, so a scan may be far larger than the memory. Close it
 * when done.
 *
 * <p>Arrays may be in any format that Carleman reads. Channels whose trace is constant are left out of a frame. A file
 * that cannot be read, or could be read in two ways, raises {@link IllegalArgumentException} with its name. An instance
 * belongs to one thread.
 */
public final class Scan implements AutoCloseable {
    private final OpenFiles files;
    private final StoredScan stored;

    private Scan(OpenFiles files, StoredScan stored) {
        this.files = files;
        this.stored = stored;
    }

    /**
     * Opens a scan that describes itself: an IPASC file, as HDF5 or MATLAB, the folder of an iThera scan, or a Verasonics
     * workspace. Its lengths are metres, and its times seconds.
     */
    public static Scan open(Path file) {
        return OpenFiles.keptBy(files -> {
            ScanRequest.Input input = input(files, file, "");
            ScanFormat format = Stream.of(ScanFormats.ITHERA, ScanFormats.VERASONICS)
                    .filter(each -> each.recognises(input.file()))
                    .findFirst()
                    .orElse(ScanFormats.IPASC);
            if (!format.recognises(input.file())) {
                throw FileErrors.refuse(
                        file,
                        ScanFormats.KWAVE.recognises(input.file())
                                ? "is one of the two files of a k-Wave run. Open both with Scan.openKWave"
                                : "does not say where its sensors are. Use Scan.openTraces or Scan.openCauchyData");
            }
            return new Scan(files, format.open(ScanRequest.described(input)));
        });
    }

    /** Opens a run of k-Wave's C++ solver. If that recorded the velocity on a box, the frame is {@link CauchyData}. */
    public static Scan openKWave(Path input, Path output) {
        return OpenFiles.keptBy(files -> new Scan(
                files,
                ScanFormats.KWAVE.open(ScanRequest.described(input(files, input, ""), input(files, output, "")))));
    }

    /**
     * Opens an array of pressure traces whose first sample is at t = 0, unless a column of times says otherwise.
     * Sensors in a coordinate plane become 2-D.
     *
     * @param name that of the array, or empty if the file holds no other
     * @param axes "sensor", "time" or "frame" for each axis; needed only where that is in doubt
     */
    public static Scan openTraces(Path file, String name, Sensors sensors, double samplingRate, String... axes) {
        ScanRequest.Placement placement = ScanRequest.Placement.at(SensorLayout.positions(sensors), 0);
        return OpenFiles.keptBy(files -> new Scan(
                files,
                ScanFormats.TRACES.open(ScanRequest.of(
                        List.of(input(files, file, name)),
                        List.of(axes),
                        Optional.of(placement),
                        OptionalDouble.empty(),
                        OptionalDouble.of(samplingRate),
                        Optional.empty()))));
    }

    /**
     * Opens Cauchy data on the sides of a box: two files of one array each, laid out as {@link CauchyData} are, any
     * frames first.
     */
    public static Scan openCauchyData(Path dirichlet, Path neumann, Box box, double duration) {
        return OpenFiles.keptBy(files -> new Scan(
                files,
                ScanFormats.CAUCHY.open(ScanRequest.of(
                        List.of(input(files, dirichlet, ""), input(files, neumann, "")),
                        List.of(),
                        Optional.empty(),
                        OptionalDouble.of(duration),
                        OptionalDouble.empty(),
                        Optional.of(box)))));
    }

    private static ScanRequest.Input input(OpenFiles files, Path file, String name) {
        return new ScanRequest.Input(files.add(ArrayFile.open(file)), name);
    }

    /** Returns the number of frames, over all axes that count them. */
    public int frames() {
        return stored.order().frames();
    }

    /**
     * Reads a frame, counted from 0. Where the file says that the record starts late, it is filled back to t = 0 with
     * zeros.
     */
    public Measurement frame(int index) {
        Measurement frame =
                stored.reader().apply(Objects.checkIndex(index, frames())).data();
        if (stored.instrument().startTime() == 0) {
            return frame;
        }
        // The speed is infinite so that no samples are muted.
        Box any = Box.of(IntStream.range(0, 2 * frame.pressure().sensors().dimension())
                .mapToDouble(i -> i % 2)
                .toArray());
        return Conditioning.NONE
                .withStartTime(stored.instrument().startTime())
                .apply(frame.pressure(), any, Double.POSITIVE_INFINITY);
    }

    /** Returns the conditioning that the files call for, such as iThera's band and impulse response. */
    public Conditioning conditioning() {
        return stored.instrument().conditioning();
    }

    /** Returns the wavelength of a frame's light in metres, if the files say it. */
    public OptionalDouble wavelength(int frame) {
        double[] wavelengths = stored.instrument().light().wavelengths();
        return stored.order().withWavelengths(wavelengths.length).stream()
                .mapToDouble(order -> wavelengths[order.wavelength(Objects.checkIndex(frame, frames()))])
                .findFirst();
    }

    /**
     * Returns the energy of a frame's pulse, if the files say it. Divide images by it before they are compared or
     * unmixed.
     */
    public OptionalDouble energy(int frame) {
        return stored.instrument().light().energies().flatMap(stored.order()::perFrame).stream()
                .mapToDouble(energies -> energies[frame])
                .findFirst();
    }

    /** Returns pixels that suit the scan: those of its field of view, or of the inside of its sensors. */
    public Optional<Grid> pixels() {
        return stored.pixels();
    }

    /** Returns the medium in a domain, if the files state one. */
    public Optional<Medium> medium(Box domain) {
        return stored.medium().map(medium -> medium.apply(domain));
    }

    /**
     * Converts a reconstruction to the initial pressure as the files define it. That is the image itself, except for
     * k-Wave with absorption or B/A, whose wave starts from a pressure a few per cent above its p0.
     */
    public Image source(Image reconstructed) {
        return stored.source().apply(reconstructed);
    }

    /** Returns sentences about anything in the files that is ambiguous or is not modelled. */
    public List<String> warnings() {
        return List.copyOf(stored.warnings());
    }

    @Override
    public void close() {
        files.close();
    }
}
