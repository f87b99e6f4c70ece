package carleman.io.internal;

import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A guess at the layout of raw binary traces, for the user to check. In the correct type the samples are smooth, and
 * their envelope repeats from one trace to the next. What precedes them is a {@link RawHeader}.
 *
 * @param samples the number of samples in one trace
 */
public record RawLayout(ElementType type, long traces, int samples, long offset) {
    private static final int EXAMINED = 1 << 20;
    private static final int FEWEST_SAMPLES = 32;
    private static final int FEWEST_TRACES = 8;

    /**
     * Arrival times vary between sensors, so the length of a trace may differ from the lag with the highest
     * autocorrelation by this many samples, plus this fraction.
     */
    private static final int BLUR = 3;

    private static final double DRIFT = 0.015;

    /**
     * Successive samples of white noise differ by 1.4 times its standard deviation. Those of traces differ by less than
     * this factor.
     */
    private static final double ROUGH = 1;

    /** Multiples of the true length have at least this fraction of its autocorrelation. */
    private static final double AS_WELL = 0.8;

    /** An autocorrelation below this fraction of the envelope's variance is attributed to chance. */
    private static final double FAINT = 0.05;

    /** No measurement in floats lies beyond this power of two, or below its inverse. */
    private static final int LARGEST_EXPONENT = 80;

    public static Optional<RawLayout> guess(Path file) {
        long size = FileErrors.size(file);
        ByteBuffer bytes;
        byte[] start;
        try {
            start = FileBytes.bytesAt(file, 0, (int) Math.min(size / 4, EXAMINED));
            // The first eighth is left out, since it may be a header.
            bytes = ByteBuffer.wrap(FileBytes.bytesAt(file, size / 64 * 8, EXAMINED));
        } catch (IOException e) {
            throw FileErrors.unreadable(file, e);
        }
        Function<ElementType, double[]> read = type ->
                type.decode(bytes.rewind(), bytes.capacity() / type.width()).values();
        return Stream.of(List.of("float32", "float64"), List.of("int16", "int32", "int8"))
                .flatMap(names -> names.stream()
                        .flatMap(name -> Stream.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)
                                .map(order -> withSign(ElementType.named(name, order), read)))
                        .filter(type -> roughness(read.apply(type)) < ROUGH)
                        .min(Comparator.comparingDouble(type -> roughness(read.apply(type))))
                        .stream())
                .findFirst()
                .flatMap(type -> period(read.apply(type)).stream()
                        .mapToObj(lag -> near(lag, type, size, new RawHeader(type, start, bytes.array())))
                        .findFirst());
    }

    /** Returns the layout with about this many samples in a trace that leaves the most plausible header. */
    private static RawLayout near(int lag, ElementType type, long size, RawHeader header) {
        return around(lag)
                .mapToObj(samples -> {
                    long offset = header.length(size, samples);
                    return new RawLayout(type, (size - offset) / type.width() / samples, samples, offset);
                })
                .min(Comparator.comparingDouble(header::implausibility)
                        .thenComparing(layout -> Math.abs(layout.samples - lag)))
                .orElseThrow();
    }

    private static IntStream around(int lag) {
        int reach = BLUR + (int) (DRIFT * lag);
        return IntStream.rangeClosed(lag - reach, lag + reach);
    }

    /** Chooses between signed and unsigned. With the wrong choice, integers jump across their whole range. */
    private static ElementType withSign(ElementType type, Function<ElementType, double[]> read) {
        ElementType unsigned = new ElementType('u', type.width(), type.order());
        return type.kind() == 'i' && variation(read.apply(unsigned)) < variation(read.apply(type)) ? unsigned : type;
    }

    private static double variation(double[] values) {
        return IntStream.range(1, values.length)
                .mapToDouble(i -> Math.abs(values[i] - values[i - 1]))
                .sum();
    }

    private static double roughness(double[] values) {
        if (Arrays.stream(values)
                        .filter(v -> v != 0 && Math.abs(Math.getExponent(v)) > LARGEST_EXPONENT)
                        .count()
                > values.length / 100) {
            return Double.NaN;
        }
        double mean = Arrays.stream(values).average().orElse(0);
        return variation(values)
                / Arrays.stream(values).map(v -> Math.abs(v - mean)).sum();
    }

    /** Returns the shortest lag at whose multiples the envelope has a high autocorrelation. */
    private static OptionalInt period(double[] values) {
        double level = Tensors.median(values);
        double[] loudness =
                Arrays.stream(values).map(v -> Math.sqrt(Math.abs(v - level))).toArray();
        int n = loudness.length;
        Tensors.centre(loudness, 0, n);
        Fourier fourier = new Fourier(Fourier.fastLength(2.0 * n));
        double[] correlation = Arrays.copyOf(loudness, fourier.size());
        fourier.forward(correlation);
        for (int k = 0; k < correlation.length; k += 2) {
            correlation[k] = correlation[k] * correlation[k] + correlation[k + 1] * correlation[k + 1];
            correlation[k + 1] = 0;
        }
        fourier.inverse(correlation);
        double[] scores = IntStream.rangeClosed(0, n / FEWEST_TRACES)
                .mapToDouble(lag -> lag < FEWEST_SAMPLES
                        ? 0
                        : IntStream.rangeClosed(1, n / 2 / lag)
                                .mapToDouble(m -> correlation[m * lag] / (n - m * lag))
                                .average()
                                .orElse(0))
                .toArray();
        int best = IntStream.range(0, scores.length)
                .reduce((a, b) -> scores[b] > scores[a] ? b : a)
                .orElseThrow();
        if (scores[best] <= FAINT * correlation[0] / n) {
            return OptionalInt.empty();
        }
        return IntStream.iterate(best / FEWEST_SAMPLES, parts -> parts > 0, parts -> parts - 1)
                .map(parts -> around(best / parts)
                        .filter(lag -> lag < scores.length)
                        .reduce((a, b) -> scores[b] > scores[a] ? b : a)
                        .orElseThrow())
                .filter(lag -> scores[lag] >= AS_WELL * scores[best])
                .findFirst();
    }
}
