package carleman.io.internal;

import carleman.numerics.internal.Tensors;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Finds where the header of a raw file ends. A header holds text, padding, or numbers beyond the range of the samples. */
final class RawHeader {
    /** Samples are told from a header in runs of this many. */
    private static final int RUN = 32;

    /** A file counts as noisy if the samples vary in more than this share of its runs. */
    private static final double NOISY_SHARE = 0.9;

    private final byte[] start;
    private final int width;
    private final double limit;

    /** The position of the first samples that vary. */
    private final long firstSignal;

    /** Whether the samples vary nearly everywhere, so that the first signal is the start of the first trace. */
    private final boolean isNoisy;

    /**
     * @param start the first bytes of the file
     * @param body bytes from beyond any header
     */
    RawHeader(ElementType type, byte[] start, byte[] body) {
        this.start = start;
        width = type.width();
        double[] samples = decode(type, body);
        limit = 2 * Tensors.maxAbs(samples);
        int runs = samples.length / RUN;
        isNoisy = IntStream.range(0, runs)
                        .filter(run -> isSignal(body, samples, run * RUN))
                        .count()
                > NOISY_SHARE * runs;
        double[] first = decode(type, start);
        firstSignal = IntStream.range(0, first.length - RUN)
                .filter(at -> isSignal(start, first, at))
                .map(at -> IntStream.range(at, at + RUN)
                        .dropWhile(i -> first[i] == first[at])
                        .findFirst()
                        .orElse(at))
                .mapToLong(at -> (long) at * width)
                .findFirst()
                .orElse(0);
    }

    private static double[] decode(ElementType type, byte[] bytes) {
        return type.decode(ByteBuffer.wrap(bytes), bytes.length / type.width()).values();
    }

    private boolean isSignal(byte[] bytes, double[] samples, int from) {
        long changes = IntStream.range(from + 1, from + RUN)
                .filter(i -> samples[i] != samples[i - 1])
                .count();
        return 2 * changes >= RUN
                && Arrays.stream(samples, from, from + RUN).allMatch(sample -> Math.abs(sample) <= limit)
                && !IntStream.range(from * width, (from + RUN / 2) * width)
                        .allMatch(i -> bytes[i] >= ' ' || Character.isWhitespace(bytes[i]));
    }

    /** Returns the length of the header in bytes, if the traces of a file of this size have this many samples. */
    long length(long size, int samples) {
        long row = (long) samples * width;
        long rest = size % row;
        long length = rest + Math.max(0, firstSignal + (long) RUN / 2 * width - rest) / row * row;
        // A constant row may be padding or a dead channel. The rounder number of traces decides.
        long traces = (size - length) / row;
        return length >= row
                        && isConstant(length - row, length)
                        && Long.lowestOneBit(traces + 1) > Long.lowestOneBit(traces)
                ? length - row
                : length;
    }

    /**
     * Returns a number that is lower for a more plausible layout. Noise shows where the first trace starts. Without it, no
     * header is preferred if the file starts with a constant, and otherwise round numbers are.
     */
    double implausibility(RawLayout layout) {
        if (layout.offset() == 0 && isConstant(0, firstSignal - (long) RUN / 2 * width)) {
            return 0;
        }
        return isNoisy
                ? (double) Math.abs(layout.offset() - firstSignal)
                : layout.offset() == 0
                        ? Double.POSITIVE_INFINITY
                        : withoutTwosAndFives(layout.offset())
                                * withoutTwosAndFives(layout.traces())
                                * withoutTwosAndFives(layout.samples());
    }

    /** Returns a positive number without its factors 2 and 5. */
    private static double withoutTwosAndFives(long number) {
        return number % 2 == 0
                ? withoutTwosAndFives(number / 2)
                : number % 5 == 0 ? withoutTwosAndFives(number / 5) : number;
    }

    /** Returns whether all samples between two positions are the same. */
    private boolean isConstant(long from, long to) {
        return IntStream.range((int) from + width, (int) Math.min(to, start.length))
                .allMatch(i -> start[i] == start[i - width]);
    }
}
