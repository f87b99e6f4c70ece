package carleman.io.internal.scan;

import java.util.List;

/** A scan cannot be opened or read as it was requested. */
public final class ScanException extends IllegalArgumentException {
    private final ScanPart part;
    private final List<ScanPart> others;

    ScanException(ScanPart part, String problem, List<ScanPart> others) {
        super(problem);
        this.part = part;
        this.others = others;
    }

    /** Returns the part that is most likely at fault. */
    public ScanPart part() {
        return part;
    }

    /** Returns further parts to look at. */
    public List<ScanPart> others() {
        return others;
    }
}
