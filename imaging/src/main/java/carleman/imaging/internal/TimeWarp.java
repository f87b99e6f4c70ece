package carleman.imaging.internal;

/** A correction of the timing: the sample that is stated to be at time t was really taken at stretch × t + delay. */
public record TimeWarp(double stretch, double delay) {
    public static final TimeWarp NONE = new TimeWarp(1, 0);
}
