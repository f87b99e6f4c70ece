package carleman.io.internal.scan;

import carleman.io.internal.ArrayFile;
import java.util.Optional;
import java.util.stream.Stream;

/** The formats that are known. */
public final class ScanFormats {
    public static final ScanFormat IPASC = new IpascFormat();
    public static final ScanFormat KWAVE = new KWaveFormat();
    public static final ScanFormat ITHERA = new MsotFormat();
    public static final ScanFormat VERASONICS = new VerasonicsFormat();
    public static final ScanFormat CAUCHY = new CauchyFormat();
    public static final ScanFormat ROUND_CAUCHY = new RoundCauchyFormat();
    public static final ScanFormat TRACES = new TraceFormat();

    private ScanFormats() {}

    /**
     * Returns the format of a file. Self-describing formats are tried before those that are recognised only by array
     * shapes.
     */
    public static Optional<ScanFormat> of(ArrayFile file) {
        return Stream.of(ITHERA, IPASC, KWAVE, VERASONICS, CAUCHY, TRACES)
                .filter(format -> format.recognises(file))
                .findFirst();
    }
}
