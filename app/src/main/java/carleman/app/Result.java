package carleman.app;

import carleman.forward.Image;
import java.util.List;

/** A reconstructed initial pressure, with all that is known of its quality. */
public final class Result {
    private final Image image;
    private final Attempt chosen;
    private final List<Attempt> attempts;
    private final double noiseLevel;
    private final List<String> warnings;

    Result(Image image, Attempt chosen, List<Attempt> attempts, double noiseLevel, List<String> warnings) {
        this.image = image;
        this.chosen = chosen;
        this.attempts = List.copyOf(attempts);
        this.noiseLevel = noiseLevel;
        this.warnings = List.copyOf(warnings);
    }

    /** Returns p. Look at {@link #trusted} and {@link #warnings} before using it. */
    public Image image() {
        return image;
    }

    /** Tells whether the image passed its checks. If not, the warnings give the likely causes. */
    public boolean trusted() {
        return chosen.trusted();
    }

    /** Returns what may be wrong with the data or the image, in sentences. */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns the attempt that gave the image: the one that was trusted, or else the one that fits best. */
    public Attempt chosen() {
        return chosen;
    }

    /** Returns every attempt, in order. */
    public List<Attempt> attempts() {
        return attempts;
    }

    /** Returns the estimated norm of the noise in the Dirichlet data, as a share of their own. */
    public double noiseLevel() {
        return noiseLevel;
    }
}
