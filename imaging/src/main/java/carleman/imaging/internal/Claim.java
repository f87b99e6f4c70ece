package carleman.imaging.internal;

/** What a method can tell the {@link Check} about how it made an image. */
public sealed interface Claim {
    /**
     * The method treated the wave as linear, and used its pressure at the sensors.
     *
     * @param modelsSpeed whether it took account of a sound speed that varies
     */
    record FromPressure(String method, boolean modelsSpeed) implements Claim {}

    /**
     * The method solved for the wave that has these Cauchy data.
     *
     * @param simulated whether a nonlinear candidate was to be checked by simulating from it
     * @param attempts how many settings were tried
     */
    record FromCauchyData(WholeView view, Candidate candidate, Agreement agreement, boolean simulated, int attempts)
            implements Claim {}
}
