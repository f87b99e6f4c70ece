package carleman.app;

import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.numerics.internal.Memory;
import carleman.reduction.Conditioning;
import java.util.function.Consumer;

/**
 * Recovers the initial pressure p by the Carleman contraction.
 *
 * <pre>{@code
 * Result result = Reconstruction.of(medium, pixels).run(data);
 * }</pre>
 *
 * <p>Instances are immutable. The work runs on the common fork-join pool, or on the pool from which it is called, and
 * its result does not depend on the number of threads. Bad input, a job too large for the heap included, raises
 * {@link IllegalArgumentException} before any large array is allocated.
 */
public final class Reconstruction {
    private final Medium medium;
    private final Grid pixels;
    private final Settings settings;
    private final Consumer<Progress> listener;

    private Reconstruction(Medium medium, Grid pixels, Settings settings, Consumer<Progress> listener) {
        this.medium = medium;
        this.pixels = pixels;
        this.settings = settings;
        this.listener = listener;
    }

    /** Returns a reconstruction in a medium, onto pixels. Pixels that the sensors do not enclose are zero. */
    public static Reconstruction of(Medium medium, Grid pixels) {
        Memory.require("An image of " + pixels.counts() + " points", 8, (double) pixels.size(), "Use fewer pixels");
        return new Reconstruction(medium, pixels, Settings.DEFAULT, progress -> {});
    }

    /** Returns this reconstruction with other settings. */
    public Reconstruction with(Settings choices) {
        return new Reconstruction(medium, pixels, choices, listener);
    }

    /** Returns this reconstruction with a listener, which is called on the thread that runs it. */
    public Reconstruction reportingTo(Consumer<Progress> progress) {
        return new Reconstruction(medium, pixels, settings, progress);
    }

    /** Reconstructs from Cauchy data. */
    public Result run(CauchyData data) {
        return series().run(data);
    }

    /** Reconstructs from traces on a ring, an arc, a sphere, a bowl or a box. Measured pressure needs {@link Conditioning} first. */
    public Result run(Traces traces) {
        return series().run(traces);
    }

    /** Starts a series of frames, which reuse the setup where they can. */
    public Series series() {
        return new Series(medium, pixels, settings, listener, true);
    }
}
