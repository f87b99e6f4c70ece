package carleman.imaging.internal.channels;

import carleman.imaging.check.Finding;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes the findings about faulty channels.
 *
 * @param numbers the number by which the user knows each channel
 * @param mended whether the faults have been corrected
 */
public record ChannelWarnings(int[] numbers, boolean mended) {
    private static final int MOST_LISTED = 12;

    /**
     * A channel with a gain below this, or above its inverse, is left out instead of being rescaled. Rescaling would
     * amplify its noise more than fourfold.
     */
    private static final double FAINT = 0.25;

    /**
     * Gains are corrected only if together they change the traces by more than this fraction of their norm. It is twice
     * the error of a good reconstruction.
     */
    private static final double NOTICEABLE = 0.04;

    /**
     * A warning is given if more than this fraction of the signal's norm is muted. Muting then causes an error of about
     * that size.
     */
    private static final double EARLY = 0.1;

    /**
     * Uncorrected faults make the image untrustworthy from this fraction of the norm of the traces on. They then hold
     * half of the energy.
     */
    private static final double RUINOUS = 0.7;

    /** Returns channels, or pairs of them, as a list that ends a sentence. */
    public static String listed(List<?> items) {
        return items.stream().limit(MOST_LISTED).map(String::valueOf).collect(Collectors.joining(", "))
                + (items.size() > MOST_LISTED ? ", …" : "");
    }

    /**
     * Returns the gains with 0 for each that is too extreme to correct, and ±1 for all others if their effect is
     * negligible.
     */
    public static double[] rounded(double[] gains) {
        double change = Arrays.stream(gains)
                .map(Math::abs)
                .filter(ChannelWarnings::isUsable)
                .map(g -> (1 - g) * (1 - g))
                .sum();
        boolean matters = change > NOTICEABLE * NOTICEABLE * gains.length;
        return Arrays.stream(gains)
                .map(g -> !isUsable(Math.abs(g)) ? 0 : matters ? g : Math.signum(g))
                .toArray();
    }

    private static boolean isUsable(double size) {
        return size >= FAINT && size <= 1 / FAINT;
    }

    /** Reports noisy channels. {@code share} is their norm relative to that of the other traces. */
    public Optional<Finding> noisy(int[] channels, double share) {
        return of("noisy", channels, "are far noisier than the rest", "left out")
                .map(f -> f.ruining(!mended && share > RUINOUS));
    }

    /** Returns the findings for {@link #rounded} gains. */
    public List<Finding> ofGains(double[] gains) {
        Function<DoublePredicate, int[]> where = test -> IntStream.range(0, gains.length)
                .filter(s -> test.test(gains[s]))
                .toArray();
        int[] inverted = where.apply(g -> g < 0);
        return Stream.of(
                        of(
                                "unlike",
                                where.apply(g -> g == 0),
                                "are almost uncorrelated with their neighbours",
                                "left out"),
                        of("inverted", inverted, "are inverted against their neighbours", "multiplied by −1")
                                .map(f ->
                                        f.ruining(!mended && 4.0 * inverted.length > RUINOUS * RUINOUS * gains.length)),
                        ofSize("weak", where.apply(g -> g != 0 && Math.abs(g) < 1), gains),
                        ofSize("loud", where.apply(g -> Math.abs(g) > 1), gains))
                .flatMap(Optional::stream)
                .toList();
    }

    private Optional<Finding> ofSize(String kind, int[] channels, double[] gains) {
        double gain = channels.length == 0
                ? 1
                : Tensors.median(Arrays.stream(channels)
                        .mapToDouble(s -> Math.abs(gains[s]))
                        .toArray());
        return of(
                        kind,
                        channels,
                        String.format(Locale.ROOT, "are %s, with about %.2g times their neighbours' gain", kind, gain),
                        "rescaled")
                .map(f -> f.with("gain", gain));
    }

    private Optional<Finding> of(String kind, int[] channels, String fault, String mend) {
        return finding(
                        "bad_channels",
                        channels,
                        fault,
                        mended
                                ? "They were " + mend + "."
                                : "They were used as they are. Correct them, or list them in data.dead_channels.")
                .map(f -> f.with("kind", kind).with("mended", mended));
    }

    /** Names the clipped channels, given how many samples of each are held at a limit. */
    public Optional<Finding> clipped(int[] held) {
        int samples = Arrays.stream(held).sum();
        return finding(
                        "clipped",
                        IntStream.range(0, held.length).filter(s -> held[s] > 0).toArray(),
                        "are clipped, at " + samples + " samples in all",
                        "The clipped peaks cannot be restored, so bright parts are too dark. Lower the gain or the pulse's energy, and record again.")
                .map(f -> f.with("samples", samples));
    }

    private Optional<Finding> finding(String code, int[] channels, String fault, String mend) {
        List<Integer> named = Arrays.stream(channels).mapToObj(s -> numbers[s]).toList();
        return named.isEmpty()
                ? Optional.empty()
                : Optional.of(Finding.of(
                                code,
                                named.size() + " of " + numbers.length + " channels " + fault + ": " + listed(named)
                                        + " (counted from 0). " + mend)
                        .with("channels", named));
    }

    /** Reports a baseline. {@code share} is its norm relative to that of the wave. */
    public Finding offset(Baseline baseline, double share) {
        return Finding.of(
                        "offset",
                        String.format(
                                Locale.ROOT,
                                "The traces have %s, %s their wave. %s",
                                baseline.drifts() ? "an offset that drifts" : "a constant offset",
                                share < 1000 ? Units.text(share, 3) + " times as large as" : "far larger than",
                                mended
                                        ? "It was removed. If a drift remains, raise the low edge of data.band."
                                        : "Give data.band with a low edge above 0, which removes it."))
                .with("share", Math.min(share, Double.MAX_VALUE))
                .with("drift", baseline.drifts())
                .with("mended", mended)
                .ruining(!mended && share > 2 * RUINOUS);
    }

    /**
     * Warns if a large fraction of the signal's norm was muted because it arrived too early to come from the support.
     */
    public static Optional<Finding> outside(double share) {
        return share <= EARLY
                ? Optional.empty()
                : Optional.of(Finding.of(
                                "outside_domain",
                                String.format(
                                        Locale.ROOT,
                                        "About %.0f %% of the signal comes too early to be from the support, and was muted. Unless that is an artefact, widen the support, or check the timing.",
                                        100 * share))
                        .with("share", share));
    }
}
