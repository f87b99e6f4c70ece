package carleman.app.internal.scan;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Sensors;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import carleman.reduction.internal.sensors.BoxLayout;
import carleman.reduction.internal.sensors.Ring;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Says what a data file holds, and writes a configuration to start from. All but that configuration is YAML comment. */
public final class Inspection {
    private static final String FILL = "FILL IN";
    private static final int MOST_LINES = 40;

    private final ArrayFile file;
    private final List<String> lines = new ArrayList<>();

    private Inspection(ArrayFile file) {
        this.file = file;
    }

    public static String of(Path path) {
        try (ArrayFile file = ArrayFile.open(path)) {
            return new Inspection(file).describe();
        }
    }

    private String describe() {
        boolean ipasc = Ipasc.isOne(file);
        boolean kwave = file.find("Nx").isPresent() && file.find("dt").isPresent();
        comment(file.path() + ": " + file.format() + (ipasc ? ", IPASC" : kwave ? ", k-Wave" : ""));
        List<StoredArray> listed = file.arrays().values().stream()
                .filter(a -> !ipasc || !a.name().matches(".*(detectors?|illuminators)/.*"))
                .sorted(Comparator.comparingDouble(a -> -a.size()))
                .toList();
        listed.stream()
                .limit(MOST_LINES)
                .forEach(a -> comment(String.format(
                        Locale.ROOT,
                        "  %s %s %s%s",
                        a.name().isEmpty() ? "array" : a.name(),
                        NdArray.describe(a.shape()),
                        a.type(),
                        a.size() == 1 ? " = " + shown(a.read().values()[0]) : "")));
        if (listed.size() > MOST_LINES) {
            comment("  and " + (listed.size() - MOST_LINES) + " smaller arrays");
        }
        file.notes().entrySet().stream()
                .limit(MOST_LINES)
                .forEach(note -> comment("  " + note.getKey() + " = " + note.getValue()));
        comment("");
        if (ipasc) {
            ipasc(Ipasc.of(file));
        } else if (kwave) {
            kwave();
        } else if (listed.isEmpty() || FrameAxes.longAxes(listed.get(0)).length < 2) {
            comment("There is no array of two or more axes here, so these are not traces.");
        } else {
            arrays(listed.stream()
                    .filter(a -> a.name().matches("(?i).*dirichlet"))
                    .findFirst()
                    .orElse(listed.get(0)));
        }
        return String.join("\n", lines) + "\n";
    }

    private void ipasc(Ipasc ipasc) {
        FrameAxes axes = new FrameAxes(ipasc.data(), ipasc.roles());
        comment(axes.extent("sensor") + " sensors, " + axes.extent("time") + " samples, " + axes.frames()
                + (axes.frames() == 1 ? " frame" : " frames") + "; the axes are " + ipasc.roles());
        comment("Sampling rate: "
                + (ipasc.rate() > 0
                        ? ipasc.rate() >= 1e5 ? shown(ipasc.rate() / 1e6) + " MHz" : shown(ipasc.rate()) + " Hz"
                        : "not stated"));
        comment("Sound speed: " + (ipasc.speed() > 0 ? shown(ipasc.speed()) + " m/s" : "not stated"));
        file.find("sizes")
                .map(a -> a.read().values())
                .filter(sizes -> !Arrays.equals(
                        Arrays.stream(sizes).filter(n -> n != 1).sorted().toArray(),
                        Arrays.stream(ipasc.data().shape())
                                .filter(n -> n != 1)
                                .sorted()
                                .asDoubleStream()
                                .toArray()))
                .ifPresent(sizes -> comment("Its \"sizes\" disagree with the data's own shape, which is what counts."));
        ipasc.doubts().forEach(this::comment);
        boolean surrounds = true;
        Optional<Box> domain = Optional.empty();
        if (ipasc.positions().length > 0) {
            SensorSettings.Placed placed = SensorSettings.place(ipasc.positions(), 0, ipasc.extents());
            surrounds = layout(placed);
            domain = ipasc.domain(placed.axes())
                    .or(() -> TraceReader.gridAround(placed.sensors()).map(Grid::box));
        }
        start();
        domain.ifPresentOrElse(this::domain, this::openDomain);
        speed(ipasc.speed());
        lines.add("data:");
        lines.add("  ipasc: " + quoted(file.path()));
        if (!(ipasc.rate() > 0)) {
            lines.add("  sampling_rate:            # " + FILL + ", such as 40 MHz");
        }
        if (ipasc.positions().length != axes.extent("sensor")) {
            lines.add("  sensors:                  # " + FILL + ": the file places " + ipasc.positions().length
                    + " of them");
        }
        doubts();
        if (!surrounds) {
            lines.add("method: backprojection      # these sensors do not surround the object");
        }
    }

    private boolean layout(SensorSettings.Placed placed) {
        Sensors sensors = placed.sensors();
        Optional<String> shape = BoxLayout.match(sensors)
                .map(box -> "on a box of " + box.grid().counts() + " points")
                .or(() -> Ring.fit(sensors)
                        .map(ring -> (ring.isClosed()
                                        ? "on a ring"
                                        : "on an arc of " + Math.round(Math.toDegrees(ring.view())) + "°")
                                + " of radius " + shown(ring.radius())));
        double[] first = sensors.position(0);
        double[] last = sensors.position(sensors.count() - 1);
        double length = sensors.distance(0, last);
        boolean line = IntStream.range(0, sensors.count())
                .allMatch(s -> sensors.distance(s, first) + sensors.distance(s, last) <= length * (1 + 1e-6));
        comment("The sensors lie "
                + shape.orElse(
                        line && length == 0
                                ? "all at one point"
                                : line
                                        ? "on a line (a linear array) of length " + shown(length)
                                        : "on no ring, box or line")
                + (sensors.dimension() == 2
                        ? "; the image plane is " + placed.names().charAt(0) + "-"
                                + placed.names().charAt(1)
                        : ", in 3-D"));
        return shape.isPresent();
    }

    private void kwave() {
        boolean input =
                file.find("sensor_mask_index").isPresent() || file.find("c0").isPresent();
        comment("This is the " + (input ? "input" : "output")
                + " of a run. The two files together describe the experiment.");
        start();
        lines.add("data:");
        lines.add("  kwave:");
        lines.add("    input: " + (input ? quoted(file.path()) : "                 # " + FILL + ": the input file"));
        lines.add("    output: " + (input ? "                # " + FILL + ": the output file" : quoted(file.path())));
    }

    private void arrays(StoredArray largest) {
        int[] shape = largest.shape();
        boolean cauchy =
                (shape.length == 3 && shape[0] == 4) || (shape.length == 4 && shape[0] == 6 && shape[1] == shape[2]);
        if (cauchy) {
            comment("This has the shape of data on the sides of a box. If it is " + shape[0]
                    + " frames of traces, use data.pressure.");
        }
        start();
        openDomain();
        if (cauchy && shape.length == 4) {
            lines.add("  z:                        # " + FILL);
        }
        if (file.format().equals("picture")) {
            lines.add("simulate:");
            lines.add("  source: " + reference(largest));
            return;
        }
        speed(noted("(?i).*(speed_?of_?sound|sound_?speed|[@/]c0?|^c0?)"));
        lines.add("data:");
        double rate = noted("(?i)(.*[@/])?(fs|.*sampl.*(rate|freq.*))");
        lines.add("  sampling_rate: "
                + (rate > 0
                        ? shown(rate) + "  # from the file; check that it is in hertz"
                        : "           # " + FILL + ", such as 40 MHz"));
        if (cauchy) {
            lines.add("  dirichlet: " + reference(largest));
            lines.add("  neumann: "
                    + file.find("neumann")
                            .map(this::reference)
                            .orElse("                 # " + FILL + " if it was measured"));
        } else {
            traces(largest);
        }
    }

    private void traces(StoredArray array) {
        Optional<StoredArray> positions = file.arrays().values().stream()
                .filter(a -> a.shape().length == 2
                        && List.of(2, 3).contains(Math.min(a.shape()[0], a.shape()[1]))
                        && a.size() > 20)
                .filter(a -> Arrays.stream(array.shape()).anyMatch(n -> n == Math.max(a.shape()[0], a.shape()[1]))
                        && !a.name().equals(array.name()))
                .findFirst();
        OptionalInt count = positions
                .map(a -> OptionalInt.of(Math.max(a.shape()[0], a.shape()[1])))
                .orElse(OptionalInt.empty());
        lines.add("  pressure: " + reference(array));
        lines.add("  axes: "
                + AxisInference.of(array, count)
                        .map(axes -> axes.roles() + "  # check")
                        .orElse("                    # " + FILL + ": sensor, time or frame for each of "
                                + NdArray.describe(array.shape())));
        lines.add("  sensors: "
                + positions
                        .map(a -> reference(a) + "  # add unit: mm unless they are in metres")
                        .orElse("                 # " + FILL
                                + ", such as {ring: {radius: 40 mm}}, or a file of positions"));
        file.arrays().values().stream()
                .filter(a -> a.name().matches("(?i).*(irf|impulse.*)"))
                .findFirst()
                .ifPresent(a -> lines.add("  impulse_response: " + reference(a)));
        doubts();
    }

    /** Returns the first scalar or attribute whose name matches, or NaN. */
    private double noted(String name) {
        return DoubleStream.concat(
                        file.arrays().values().stream()
                                .filter(a -> a.size() == 1 && a.name().matches(name))
                                .mapToDouble(a -> a.read().values()[0]),
                        file.notes().entrySet().stream()
                                .filter(note -> note.getKey().matches(name)
                                        && note.getValue().matches("\\d+(\\.\\d*)?([eE]-?\\d+)?"))
                                .mapToDouble(note -> Double.parseDouble(note.getValue())))
                .findFirst()
                .orElse(Double.NaN);
    }

    private void start() {
        comment("");
        comment("A configuration to start from:");
    }

    private void domain(Box box) {
        lines.add("domain:");
        for (int a = 0; a < box.dimension(); a++) {
            lines.add("  " + "xyz".charAt(a) + ": [" + shown(1e3 * box.axis(a).low()) + " mm, "
                    + shown(1e3 * box.axis(a).high()) + " mm]");
        }
    }

    private void openDomain() {
        lines.add("domain:");
        lines.add("  x:                        # " + FILL + ", such as [-10 mm, 10 mm]");
        lines.add("  y:                        # " + FILL);
    }

    private void speed(double speed) {
        lines.add("medium:");
        lines.add("  sound_speed: "
                + (speed > 0 ? shown(speed) : "             # " + FILL + ", such as 1500 m/s, or auto"));
    }

    private void doubts() {
        lines.add("  start_time: 0             # check: the file does not say when the first sample was taken");
        lines.add("  propagation: cylindrical  # check: spherical for a real scanner, or for a 3-D simulation");
    }

    private String reference(StoredArray array) {
        return array.name().isEmpty()
                ? quoted(file.path())
                : "{file: " + quoted(file.path()) + ", name: " + quoted(array.name()) + "}";
    }

    private static String quoted(Object text) {
        return "'"
                + (text instanceof Path path ? path.toAbsolutePath().normalize() : text)
                        .toString()
                        .replace("'", "''") + "'";
    }

    private static String shown(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(value)
                        .round(new MathContext(7))
                        .stripTrailingZeros()
                        .toPlainString()
                : Double.toString(value);
    }

    private void comment(String text) {
        lines.add(("# " + text.replaceAll("[\\p{Cntrl}\\u0080-\\u009F\\u2028\\u2029]", " ")).stripTrailing());
    }
}
