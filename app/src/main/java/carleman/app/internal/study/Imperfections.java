package carleman.app.internal.study;

import carleman.forward.Traces;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a sound scan from a real scanner has, and an exact simulation lacks. None of it is a mistake of the user.
 *
 * @param response the sections of the sensors' impulse response, which the configuration does not state
 * @param baseline the level of a baseline as a fraction of the peak. Traces that have one are then windowed in time.
 * @param noise the white noise, as a fraction of the traces' root mean square
 */
record Imperfections(List<Section> response, double baseline, double noise, long seed) {

    private static final List<Double> NOISES = List.of(0.0, 0.01, 0.02, 0.05, 0.1, 0.1, 0.3, 1.0);

    /** A causal Butterworth filter of the first or second order, with its corner in hertz. */
    record Section(boolean highPass, int order, double corner) {

        /** Filters a trace in place. The bilinear transform gives the recursion. */
        void apply(double[] trace, double step) {
            double k = Math.tan(Math.PI * Math.min(0.45, corner * step));
            double[] a = order == 1
                    ? new double[] {k + 1, k - 1, 0}
                    : new double[] {k * k + Math.sqrt(2) * k + 1, 2 * k * k - 2, k * k - Math.sqrt(2) * k + 1};
            double gain = highPass ? 1 : Math.pow(k, order);
            double[] b = {gain, (highPass ? -order : order) * gain, (order - 1) * gain};
            double first = 0;
            double second = 0;
            for (int t = 0; t < trace.length; t++) {
                double x = trace[t];
                trace[t] = (b[0] * x + first) / a[0];
                first = b[1] * x - a[1] * trace[t] + second;
                second = b[2] * x - a[2] * trace[t];
            }
        }
    }

    /** @param scale the factor on all frequencies, which is below 1 for a scan of lower resolution */
    static Imperfections of(SplittableRandom random, double scale) {
        List<Section> response = List.of(
                new Section(true, random.nextInt(1, 3), scale * random.nextDouble(50e3, 400e3)),
                new Section(false, random.nextInt(1, 3), scale * random.nextDouble(1.5e6, 4e6)));
        return new Imperfections(
                random.nextDouble() < 0.4 ? response : List.of(),
                random.nextDouble() < 0.2 ? random.nextDouble(-0.08, 0.08) : 0,
                NOISES.get(random.nextInt(NOISES.size())),
                random.nextLong());
    }

    /**
     * Returns the traces as the scanner stores them.
     *
     * @param silence the time before which no wave arrives
     */
    Traces addedTo(Traces exact, double silence) {
        double[][] traces = IntStream.range(0, exact.sensors().count())
                .mapToObj(exact::trace)
                .toArray(double[][]::new);
        for (double[] trace : traces) {
            response.forEach(section -> section.apply(trace, exact.time().step()));
        }
        double[] values = Arrays.stream(traces).flatMapToDouble(Arrays::stream).toArray();
        double level = baseline * Tensors.maxAbs(values);
        double deviation = noise * Tensors.norm(values) / Math.sqrt(values.length);
        double duration = exact.time().duration();
        SplittableRandom random = new SplittableRandom(seed);
        for (int i = 0; i < values.length; i++) {
            double time = i % exact.time().samples() * exact.time().step();
            double window = Math.min(2 * time / silence - 1, 10 * (1 - time / duration));
            values[i] = (values[i] + level + deviation * random.nextGaussian())
                    * (baseline == 0 ? 1 : Math.max(0, Math.min(1, window)));
        }
        return Traces.of(exact.sensors(), exact.time(), values);
    }

    /** Returns whether a finding says something true about these imperfections. */
    boolean explain(String code) {
        return switch (code) {
            case "impulse_response", "polarity" -> !response.isEmpty();
            case "offset" -> baseline != 0;
            case "noise" -> noise >= 0.1;
            default -> false;
        };
    }

    Stream<String> describe() {
        return Stream.of(
                        response.isEmpty() ? "" : "response",
                        baseline == 0 ? "" : "windowed baseline",
                        noise == 0 ? "" : "noise " + noise)
                .filter(word -> !word.isEmpty());
    }
}
