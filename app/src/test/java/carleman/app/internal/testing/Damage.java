package carleman.app.internal.testing;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Seeded damage for property tests. */
public final class Damage {
    private static final String CHARACTERS = "()[]{},;:.+-*/^<=>&|!#%'\" \t\n0199eEµ−°x\\";

    private Damage() {}

    public static String text(String text, SplittableRandom random) {
        StringBuilder damaged = new StringBuilder(text);
        for (int edit = random.nextInt(1, 4); edit > 0; edit--) {
            int at = random.nextInt(damaged.length() + 1);
            damaged.replace(
                    at,
                    at + random.nextInt(2),
                    random.nextInt(4) == 0
                            ? ""
                            : String.valueOf(CHARACTERS.charAt(random.nextInt(CHARACTERS.length()))));
        }
        return damaged.toString();
    }

    /** Truncates, or overwrites a few bytes, mostly in the header. */
    public static byte[] bytes(byte[] bytes, SplittableRandom random) {
        byte[] damaged = Arrays.copyOf(bytes, random.nextInt(4) == 0 ? random.nextInt(1, bytes.length) : bytes.length);
        for (int edit = random.nextInt(4); edit > 0; edit--) {
            damaged[random.nextInt(random.nextBoolean() ? damaged.length : Math.min(220, damaged.length))] =
                    (byte) (random.nextBoolean() ? random.nextInt(256) : '0' + random.nextInt(10));
        }
        return damaged;
    }
}
