package carleman.app;

/**
 * The state of a long computation.
 *
 * @param message what is being done
 * @param fraction an estimate of the completed fraction, from 0 to 1. For a command of a {@code Job} it refers to the
 *     whole job and never decreases. Otherwise it refers to the current stage.
 */
public record Progress(String message, double fraction) {}
