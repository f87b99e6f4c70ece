package carleman.app;

/**
 * A step of a long computation.
 *
 * @param message what is being done
 * @param fraction how much is done, from 0 to 1, as well as that can be told: of a whole {@code Job}, where it never falls, or else of the stage at hand
 */
public record Progress(String message, double fraction) {}
