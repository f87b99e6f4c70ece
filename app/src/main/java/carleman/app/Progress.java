package carleman.app;

/**
 * A step of a long computation.
 *
 * @param message what is being done
 * @param fraction how much of the current stage is done, from 0 to 1, as well as that can be told
 */
public record Progress(String message, double fraction) {}
