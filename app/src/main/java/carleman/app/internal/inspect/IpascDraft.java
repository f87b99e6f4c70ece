package carleman.app.internal.inspect;

import static carleman.app.internal.inspect.ConfigDraft.FILL;
import static carleman.app.internal.inspect.ConfigDraft.quoted;
import static carleman.app.internal.inspect.ConfigDraft.shown;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Property;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.forward.internal.sensors.FlatLayout;
import carleman.forward.internal.sensors.RingLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.scan.Ipasc;
import carleman.io.internal.scan.IpascSpeed;
import carleman.io.internal.scan.PlacedSensors;
import carleman.io.internal.scan.Plane;
import java.util.Arrays;
import java.util.Optional;

/** Describes an IPASC file, and writes its configuration. */
final class IpascDraft {
    private IpascDraft() {}

    static void write(ArrayFile file, ConfigDraft draft) {
        Ipasc ipasc = Ipasc.of(file);
        draft.comment(ipasc.channels() + " sensors, " + ipasc.samples() + " samples, " + ipasc.frames()
                + (ipasc.frames() == 1 ? " frame" : " frames") + "; the axes are " + ipasc.roles());
        draft.comment("Sampling rate: "
                + (ipasc.rate() > 0
                        ? ipasc.rate() >= 1e5 ? shown(ipasc.rate() / 1e6) + " MHz" : shown(ipasc.rate()) + " Hz"
                        : "not stated"));
        Optional<PlacedSensors> stated = ipasc.positions().length > 0 ? Optional.of(ipasc.placed()) : Optional.empty();
        Plane plane = stated.map(PlacedSensors::plane).orElse(Plane.of(2));
        Optional<Property> speed = IpascSpeed.of(file, ipasc, plane, draft::comment);
        speed(speed, draft);
        if (ipasc.wavelengths().length > 0) {
            draft.comment("Wavelengths: " + ConfigDraft.nanometres(ipasc.wavelengths()));
        }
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
        ipasc.warnings().forEach(draft::comment);

        Optional<Box> domain = Optional.empty();
        boolean focuses = false;
        boolean isProbe = false;
        if (stated.isPresent()) {
            PlacedSensors placed = stated.get();
            SensorLayout layout = SensorLayout.of(placed.sensors());
            draft.comment("The sensors lie " + shape(layout)
                    + (placed.sensors().dimension() == 2
                            ? "; the image plane is " + plane.names().charAt(0) + "-"
                                    + plane.names().charAt(1)
                            : ", in 3-D"));

            domain = ipasc.pixels(plane, layout).map(Grid::box);
            focuses = layout.hasOppositeViews();
            isProbe = SensorDraft.isLinearArray(layout);
        }
        draft.start();
        domain.ifPresentOrElse(draft::domain, draft::openDomain);
        if (speed.map(Property::isUniform).orElse(true)) {
            draft.speed(speed.map(Property::background).orElse(Double.NaN), focuses);
        }
        draft.add("data:");
        draft.add("  ipasc: " + quoted(file.path()));
        if (!(ipasc.rate() > 0)) {
            draft.add("  sampling_rate:            # " + FILL + ", such as 40 MHz");
        }
        if (ipasc.positions().length != ipasc.channels()) {
            draft.add("  sensors:                  # " + FILL + ": the file places " + ipasc.positions().length
                    + " of them");
        }
        draft.unknownStartTime();
        draft.propagation(false);
        if (isProbe) {
            draft.probe(ipasc.wavelengths().length > 1);
        }
        draft.unmixing(ipasc.wavelengths().length);
    }

    private static String shape(SensorLayout layout) {
        String size = layout instanceof BoxLayout box
                ? " of " + box.grid().counts() + " points"
                : layout instanceof RingLayout ring
                        ? " of radius " + shown(ring.radius())
                        : layout instanceof FlatLayout line && SensorDraft.isLinearArray(line)
                                ? " (a linear array) of length " + shown(line.length())
                                : "";
        return "on " + layout.describe() + size;
    }

    private static void speed(Optional<Property> speed, ConfigDraft draft) {
        draft.comment("Sound speed: "
                + speed.map(c -> c.isUniform()
                                ? shown(c.background()) + " m/s"
                                : "a map from " + shown(c.least()) + " to " + shown(c.greatest()) + " m/s")
                        .orElse("not stated"));
    }
}
