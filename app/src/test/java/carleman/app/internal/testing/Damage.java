package carleman.app.internal.testing;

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
}
