package carleman.imaging;

/**
 * A function of the travel time for each sensor.
 *
 * @param values [sensor, sample]
 * @param step the time between samples
 */
record Profiles(double[] values, int samples, double step) {
    /**
     * Writes a sensor's values at the times that sound takes for some ways, interpolated linearly, or 0 beyond the
     * record.
     */
    void read(int sensor, double speed, double[] ways, double[] result) {
        double rate = 1 / (speed * step);
        double end = samples - 1;
        int start = sensor * samples;
        for (int i = 0; i < ways.length; i++) {
            double delay = ways[i] * rate;
            int at = (int) delay;
            result[i] = delay >= 0 && delay < end
                    ? values[start + at] + (delay - at) * (values[start + at + 1] - values[start + at])
                    : 0;
        }
    }
}
