package carleman.app.internal.config;

import java.util.List;

/** The sides of a box, as a configuration names them. */
public final class Sides {
    /** In the order of their numbers, from 0 to 5. */
    public static final List<String> NAMES = List.of("x-", "x+", "y-", "y+", "z-", "z+");

    private Sides() {}
}
