package carleman.reduction.internal.sensors;

import carleman.forward.Traces;
import carleman.numerics.internal.Lazy;

/**
 * Pressure on a ring or a sphere, with the transfer that continues it to Cauchy data. A linear wave is solved from the
 * pressure itself, through the {@link #byOrder} form of that transfer.
 */
public final class ContinuedPressure implements CauchySource {
    private final BallTransfer transfer;
    private final Traces traces;
    private final Lazy<Traces> data = new Lazy<>();

    ContinuedPressure(BallTransfer transfer, Traces traces) {
        this.transfer = transfer;
        this.traces = traces;
    }

    @Override
    public Traces data() {
        return data.get(() -> transfer.cauchyData(traces));
    }

    public Traces traces() {
        return traces;
    }

    /** Returns the transfer of each angular order. Frames with the same sampling get the same instance. */
    public OrderTransfer byOrder() {
        return transfer.byOrder();
    }
}
