package carleman.io.internal.scan;

import carleman.forward.Box;
import carleman.forward.Interval;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.Msot;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.traces.ImpulseResponse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Opens the arrays of an {@link Msot} scan, with the conditioning that its scanners need. */
final class MsotFormat implements ScanFormat {
    /**
     * The default band in hertz. It lies above the drift of the converters, and ends where the transducers lose
     * sensitivity.
     */
    private static final Interval BAND = new Interval(50e3, 7e6);

    /** In metres: half the width that the scanners' own software shows, about the centre of the arc or the cup. */
    private static final double HALF_VIEW = 12.5e-3;

    @Override
    public boolean recognises(ArrayFile file) {
        return file.format().equals(Msot.FORMAT);
    }

    @Override
    public StoredScan open(ScanRequest request) {
        ArrayFile file = request.inputs().get(0).file();
        Function<String, Optional<NdArray>> read = name -> ScanPart.FILE.blame(
                () -> file.find(name).map(array -> array.read().requireFinite(array.label())));
        TraceArray traces = TraceArray.open(
                request,
                file.get("traces"),
                new TraceArray.Described(
                        List.of("frame", FrameAxes.WAVELENGTH, "sensor", "time"),
                        read.apply("positions").orElseThrow().rows(),
                        1 / read.apply("sampling_rate").orElseThrow().values()[0],
                        new double[3],
                        0));
        ImpulseResponse response = read.apply("impulse_response")
                .map(NdArray::values)
                .filter(samples -> Tensors.maxAbs(samples) > 0)
                .map(samples -> new ImpulseResponse(samples, samples.length / 2))
                .orElse(ImpulseResponse.NONE);
        Instrument.Light light = new Instrument.Light(
                read.apply("wavelengths").orElseThrow().values(),
                file.find("energies").map(StoredArray::read),
                true,
                read.apply("timestamps"));
        List<String> warnings = new ArrayList<>();
        if (!response.isPresent()) {
            warnings.add(file.path() + " comes with no impulse response. Copy its .irf file beside it, or give one.");
        }
        if (light.energies().isEmpty() && request.options().contains(ScanRequest.Option.ENERGIES)) {
            warnings.add(file.path()
                    + " does not give the energy of each pulse, so the images at different wavelengths do not share a scale. "
                    + Instrument.Light.GIVE_ENERGIES + ".");
        }
        Box view = new Box(Collections.nCopies(traces.plane().axes().size(), new Interval(-HALF_VIEW, HALF_VIEW)));
        return traces.scan(
                traces::read,
                Optional.of(SensorLayout.usualPixels(view)),
                Optional.empty(),
                new Instrument(0, Optional.of(BAND), true, response, false, light),
                warnings);
    }
}
