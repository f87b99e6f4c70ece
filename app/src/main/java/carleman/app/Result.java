package carleman.app;

import carleman.forward.Image;
import carleman.imaging.Estimate;
import carleman.imaging.check.Finding;
import carleman.imaging.internal.Verdict;
import java.util.List;

/** A reconstructed initial pressure, with its diagnostics. */
public final class Result implements Estimate {
    private final Image image;
    private final Attempt chosen;
    private final List<Attempt> attempts;
    private final double noiseLevel;
    private final Verdict verdict;

    Result(Image image, Attempt chosen, List<Attempt> attempts, double noiseLevel, Verdict verdict) {
        this.image = image;
        this.chosen = chosen;
        this.attempts = List.copyOf(attempts);
        this.noiseLevel = noiseLevel;
        this.verdict = verdict;
    }

    @Override
    public Image image() {
        return image;
    }

    @Override
    public boolean trusted() {
        return verdict.trusted();
    }

    @Override
    public List<String> warnings() {
        return verdict.warnings();
    }

    @Override
    public List<Finding> findings() {
        return verdict.findings();
    }

    @Override
    public boolean isQuantitative() {
        return true;
    }

    @Override
    public double misfit() {
        return chosen.misfit();
    }

    @Override
    public List<Double> history() {
        return chosen.convergence().changes();
    }

    /** Returns the attempt that gave the image: the one that was trusted, or else the one that fits best. */
    public Attempt chosen() {
        return chosen;
    }

    /** Returns every attempt, in order. */
    public List<Attempt> attempts() {
        return attempts;
    }

    /** Returns the estimated norm of the noise in the Dirichlet data, relative to the norm of those data. */
    public double noiseLevel() {
        return noiseLevel;
    }
}
