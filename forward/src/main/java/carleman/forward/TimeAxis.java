package carleman.forward;

/** Uniform samples in time, the first at t = 0 and the last at {@code duration}. */
public record TimeAxis(double duration, int samples) {
    /** Checks that the duration is positive and that there are at least two samples. */
    public TimeAxis {
        if (!(duration > 0) || !Double.isFinite(duration) || samples < 2) {
            throw new IllegalArgumentException("a record needs a positive duration and 2 or more samples, but got "
                    + duration + " and " + samples);
        }
    }

    /** Returns the time between samples. */
    public double step() {
        return duration / (samples - 1);
    }

    /** Returns the first samples, as few as reach {@code time}, or all if the record is shorter. */
    public TimeAxis until(double time) {
        int count = (int) Math.max(2, Math.min(samples, Math.ceil(time / step() - 1e-9) + 1));
        return count == samples ? this : new TimeAxis((count - 1) * step(), count);
    }
}
