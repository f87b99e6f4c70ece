package carleman.app.internal.job;

import carleman.app.internal.config.BadInput;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Part {@code index} of {@code count}, counted from 1, of a list of cases or frames. */
public record Shard(int index, int count) {
    /** Reads K/N. */
    public static Shard parse(String text) {
        Matcher form = Pattern.compile("(\\d{1,9})/(\\d{1,9})").matcher(text);
        Shard shard = form.matches()
                ? new Shard(Integer.parseInt(form.group(1)), Integer.parseInt(form.group(2)))
                : new Shard(0, 0);
        if (shard.index < 1 || shard.index > shard.count) {
            throw new BadInput("--shard " + text + ": write K/N with K from 1 to N, such as 2/8.");
        }
        return shard;
    }

    /**
     * Returns this shard's positions. They are consecutive, so that neighbours that share a simulation stay together.
     */
    public int[] of(int size) {
        return IntStream.range((int) ((long) size * (index - 1) / count), (int) ((long) size * index / count))
                .toArray();
    }
}
