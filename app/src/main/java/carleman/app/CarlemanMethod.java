package carleman.app;

import carleman.forward.Grid;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.imaging.ImagingMethod;
import java.util.function.ObjDoubleConsumer;

/**
 * The Carleman contraction as an {@link ImagingMethod}, so that it can stand in for any other. See
 * {@link Reconstruction}.
 */
public final class CarlemanMethod implements ImagingMethod {
    /** The method with {@link Settings#DEFAULT}. */
    public static final CarlemanMethod DEFAULT = of(Settings.DEFAULT);

    private final Settings settings;

    private CarlemanMethod(Settings settings) {
        this.settings = settings;
    }

    /** Returns the method with these settings. */
    public static CarlemanMethod of(Settings settings) {
        return new CarlemanMethod(settings);
    }

    @Override
    public String name() {
        return "carleman";
    }

    @Override
    public Series prepare(Medium medium, Grid pixels, ObjDoubleConsumer<String> progress) {
        return Reconstruction.of(medium, pixels)
                .with(settings)
                .reportingTo(step -> progress.accept(step.message(), step.fraction()))
                .series();
    }

    @Override
    public Series prepare(Medium medium, Grid pixels) {
        return prepare(medium, pixels, (stage, done) -> {});
    }

    @Override
    public Result run(Measurement frame, Medium medium, Grid pixels) {
        return prepare(medium, pixels).run(frame);
    }
}
