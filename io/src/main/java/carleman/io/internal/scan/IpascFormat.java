package carleman.io.internal.scan;

import carleman.forward.Medium;
import carleman.io.internal.ArrayFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Opens {@link Ipasc} files. */
final class IpascFormat implements ScanFormat {
    @Override
    public boolean recognises(ArrayFile file) {
        return file.find(Ipasc.DATA).isPresent();
    }

    @Override
    public StoredScan open(ScanRequest request) {
        ArrayFile file = request.inputs().get(0).file();
        Ipasc ipasc = ScanPart.FILE.blame(() -> Ipasc.of(file));
        TraceArray traces = TraceArray.open(
                request,
                ipasc.data(),
                new TraceArray.Described(ipasc.roles(), ipasc.positions(), 1 / ipasc.rate(), ipasc.extents(), 0));
        return ScanPart.FILE.blame(() -> scan(request, ipasc, traces));
    }

    private static StoredScan scan(ScanRequest request, Ipasc ipasc, TraceArray traces) {
        ArrayFile file = request.inputs().get(0).file();
        List<String> warnings = new ArrayList<>(request.axes().isEmpty() ? ipasc.warnings() : List.of());
        file.damaged()
                .findFirst()
                .ifPresent(name -> warnings.add("The IPASC file's " + name
                        + " is damaged, and what it holds was not used. Copy the file again."));
        int count = traces.placed().sensors().count();
        UnaryOperator<StoredScan.Frame> gains = request.options().contains(ScanRequest.Option.GAINS)
                ? IpascGains.of(file, count, traces.time().samples(), warnings::add)::undo
                : UnaryOperator.identity();
        IpascDetectors detectors = IpascDetectors.of(file, count, traces.time(), warnings::add);
        Instrument.Light light = new IpascLight(file, ipasc)
                .read(request.options().contains(ScanRequest.Option.ENERGIES) ? warnings::add : unused -> {});
        Optional<Medium> medium =
                IpascSpeed.of(file, ipasc, traces.plane(), warnings::add).map(Medium.uniform(1)::withSoundSpeed);
        StoredScan scan = traces.scan(
                frame -> detectors.equalised(gains.apply(traces.read(frame))),
                ipasc.pixels(traces.plane(), traces.layout()),
                medium.map(stated -> box -> stated),
                new Instrument(0, Optional.empty(), false, detectors.common(), true, light),
                warnings);
        return medium.flatMap(stated -> IpascSpeed.alternative(file, ipasc, traces.plane())
                        .map(speed -> scan.withMedia(stated, stated.withSoundSpeed(speed))))
                .orElse(scan);
    }
}
