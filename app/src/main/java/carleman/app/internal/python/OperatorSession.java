package carleman.app.internal.python;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.experiment.FrameArrays;
import carleman.app.internal.experiment.ScannerModel;
import carleman.app.internal.job.Contents;
import carleman.forward.Traces;
import carleman.imaging.ForwardOperator;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Applies the forward operator of a configuration, and its adjoint. Images are [(z,) y, x], as in files. */
public final class OperatorSession extends Session {
    private @Nullable ForwardOperator operator;

    public OperatorSession(int threads) {
        super(threads);
    }

    /** Reads a configuration, and describes its operator. Without {@code samples}, they are those of its scan. */
    public Task prepare(Configuration config, @Nullable Integer samples) {
        return start(progress -> {
            ScannerModel model =
                    ScannerModel.of(config, samples == null ? OptionalInt.empty() : OptionalInt.of(samples), progress);
            ForwardOperator built = model.operator();
            operator = built;
            return new Contents(
                    Map.of("sensors", StoredArray.of(FrameArrays.positions(built.sensors()))),
                    Documents.of(
                            "axes",
                                    Contents.describe(
                                            built.pixels(), model.experiment().axes()),
                            "samples", built.time().samples()));
        });
    }

    public Task apply(double[] image) {
        return start(progress -> {
            ForwardOperator a = Objects.requireNonNull(operator);
            NdArray given = new NdArray(NdArray.reversed(a.pixels().shape()), image).requireFinite("the image");
            return product(a.apply(given.toImage(a.pixels().box())).values());
        });
    }

    public Task adjoint(double[] pressure) {
        return start(progress -> {
            ForwardOperator a = Objects.requireNonNull(operator);
            new NdArray(new int[] {a.sensors().count(), a.time().samples()}, pressure).requireFinite("the pressure");
            return product(NdArray.of(a.adjoint(Traces.of(a.sensors(), a.time(), pressure)))
                    .values());
        });
    }

    private static Contents product(double[] values) {
        return new Contents(Map.of("product", StoredArray.of(NdArray.vector(values))), Map.of());
    }

    @Override
    void release() {
        operator = null;
    }
}
