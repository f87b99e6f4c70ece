package carleman.app.internal.inspect;

import static carleman.app.internal.inspect.Draft.FILL;
import static carleman.app.internal.inspect.Draft.quoted;
import static carleman.app.internal.inspect.Draft.reference;
import static carleman.app.internal.inspect.Draft.shown;

import carleman.app.internal.experiment.DataSource;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.forward.internal.sensors.FlatLayout;
import carleman.forward.internal.sensors.RingLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import carleman.io.internal.scan.Ipasc;
import carleman.io.internal.scan.KWaveFormat;
import carleman.io.internal.scan.PlacedSensors;
import carleman.io.internal.scan.Survey;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Says what a data file holds, and writes a configuration to start from. All but that configuration is YAML comment.
 */
public final class Inspection {
    private static final int MOST_LINES = 40;

    private final ArrayFile file;
    private final Draft draft = new Draft();

    private Inspection(ArrayFile file) {
        this.file = file;
    }

    public static String of(Path path) {
        try (ArrayFile file = ArrayFile.open(path)) {
            Inspection inspection = new Inspection(file);
            inspection.describe();
            return inspection.draft.text();
        }
    }

    private void describe() {
        Optional<DataSource> source = DataSource.of(file);
        if (source.isEmpty()) {
            contents("", array -> true);
            draft.comment("There is no array of two or more axes here, so these are not traces.");
            return;
        }
        switch (source.get()) {
            case IPASC -> {
                contents(", IPASC", array -> !array.name().matches(".*(detectors?|illuminators)/.*"));
                ipasc(Ipasc.of(file));
            }
            case KWAVE -> {
                contents(", k-Wave", array -> true);
                kwave();
            }
            case DIRICHLET, PRESSURE -> {
                contents("", array -> true);
                arrays(Survey.of(file).orElseThrow(), source.get() == DataSource.DIRICHLET);
            }
        }
    }

    private void contents(String kind, Predicate<StoredArray> worthListing) {
        draft.comment(file.path() + ": " + file.format() + kind);
        List<StoredArray> listed =
                file.largestFirst().stream().filter(worthListing).toList();
        listed.stream()
                .limit(MOST_LINES)
                .forEach(a -> draft.comment(String.format(
                        Locale.ROOT,
                        "  %s %s %s%s",
                        a.name().isEmpty() ? "array" : a.name(),
                        NdArray.describe(a.shape()),
                        a.type(),
                        a.size() == 1 ? " = " + shown(a.read().values()[0]) : "")));
        if (listed.size() > MOST_LINES) {
            draft.comment("  and " + (listed.size() - MOST_LINES) + " smaller arrays");
        }
        file.notes().entrySet().stream()
                .limit(MOST_LINES)
                .forEach(note -> draft.comment("  " + note.getKey() + " = " + note.getValue()));
        draft.comment("");
    }

    private void ipasc(Ipasc ipasc) {
        draft.comment(ipasc.channels() + " sensors, " + ipasc.samples() + " samples, " + ipasc.frames()
                + (ipasc.frames() == 1 ? " frame" : " frames") + "; the axes are " + ipasc.roles());
        draft.comment("Sampling rate: "
                + (ipasc.rate() > 0
                        ? ipasc.rate() >= 1e5 ? shown(ipasc.rate() / 1e6) + " MHz" : shown(ipasc.rate()) + " Hz"
                        : "not stated"));
        draft.comment("Sound speed: " + (ipasc.speed() > 0 ? shown(ipasc.speed()) + " m/s" : "not stated"));
        file.find("sizes")
                .map(a -> a.read().values())
                .filter(sizes -> !Arrays.equals(
                        Arrays.stream(sizes).filter(n -> n != 1).sorted().toArray(),
                        Arrays.stream(ipasc.data().shape())
                                .filter(n -> n != 1)
                                .sorted()
                                .asDoubleStream()
                                .toArray()))
                .ifPresent(sizes ->
                        draft.comment("Its \"sizes\" disagree with the data's own shape, which is what counts."));
        ipasc.doubts().forEach(draft::comment);

        Optional<Box> domain = Optional.empty();
        if (ipasc.positions().length > 0) {
            PlacedSensors placed = ipasc.placed();
            SensorLayout layout = SensorLayout.of(placed.sensors());
            draft.comment("The sensors lie " + shape(layout)
                    + (placed.sensors().dimension() == 2
                            ? "; the image plane is " + placed.names().charAt(0) + "-"
                                    + placed.names().charAt(1)
                            : ", in 3-D"));

            domain = ipasc.pixels(placed.axes(), layout).map(Grid::box);
        }
        draft.start();
        domain.ifPresentOrElse(draft::domain, draft::openDomain);
        draft.speed(ipasc.speed());
        draft.add("data:");
        draft.add("  ipasc: " + quoted(file.path()));
        if (!(ipasc.rate() > 0)) {
            draft.add("  sampling_rate:            # " + FILL + ", such as 40 MHz");
        }
        if (ipasc.positions().length != ipasc.channels()) {
            draft.add("  sensors:                  # " + FILL + ": the file places " + ipasc.positions().length
                    + " of them");
        }
        draft.doubts();
    }

    private static String shape(SensorLayout layout) {
        String size = layout instanceof BoxLayout box
                ? " of " + box.grid().counts() + " points"
                : layout instanceof RingLayout ring
                        ? " of radius " + shown(ring.radius())
                        : layout instanceof FlatLayout line && line.sensors().dimension() == 2
                                ? " (a linear array) of length " + shown(line.length())
                                : "";
        return "on " + layout.describe() + size;
    }

    private void kwave() {
        boolean input = KWaveFormat.isInput(file);
        draft.comment("This is the " + (input ? "input" : "output")
                + " of a run. The two files together describe the experiment.");
        draft.start();
        draft.add("data:");
        draft.add("  kwave:");
        draft.add("    input: " + (input ? quoted(file.path()) : "                 # " + FILL + ": the input file"));
        draft.add("    output: " + (input ? "                # " + FILL + ": the output file" : quoted(file.path())));
    }

    private void arrays(Survey survey, boolean onSides) {
        int[] shape = survey.data().shape();
        if (onSides) {
            draft.comment("This has the shape of data on the sides of a box. If it is " + shape[0]
                    + " frames of traces, use data.pressure.");
        }
        draft.start();
        draft.openDomain();
        if (onSides && shape.length == 4) {
            draft.add("  z:                        # " + FILL);
        }
        if (file.format().equals("picture")) {
            draft.add("simulate:");
            draft.add("  source: " + reference(survey.data()));
            return;
        }
        draft.speed(survey.speed());
        draft.add("data:");
        draft.add("  sampling_rate: "
                + (survey.rate() > 0
                        ? shown(survey.rate()) + "  # from the file; check that it is in hertz"
                        : "           # " + FILL + ", such as 40 MHz"));
        if (onSides) {
            draft.add("  dirichlet: " + reference(survey.data()));
            draft.add("  neumann: "
                    + file.find("neumann")
                            .map(Draft::reference)
                            .orElse("                 # " + FILL + " if it was measured"));
        } else {
            traces(survey);
        }
    }

    private void traces(Survey survey) {
        draft.add("  pressure: " + reference(survey.data()));
        draft.add("  axes: "
                + survey.axes()
                        .map(roles -> roles + "  # check")
                        .orElse("                    # " + FILL + ": sensor, time or frame for each of "
                                + NdArray.describe(survey.data().shape())));
        draft.add("  sensors: "
                + survey.positions()
                        .map(a -> reference(a) + "  # add unit: mm unless they are in metres")
                        .orElse("                 # " + FILL
                                + ", such as {ring: {radius: 40 mm}}, or a file of positions"));
        survey.impulseResponse().ifPresent(a -> draft.add("  impulse_response: " + reference(a)));
        draft.doubts();
    }
}
