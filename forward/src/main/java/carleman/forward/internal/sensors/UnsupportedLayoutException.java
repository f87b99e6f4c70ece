package carleman.forward.internal.sensors;

/** A method cannot take these sensors. The message names one that can. */
public final class UnsupportedLayoutException extends IllegalArgumentException {
    public UnsupportedLayoutException(SensorLayout layout, String need) {
        super("the sensors lie on " + layout.describe() + ", but " + need);
    }
}
