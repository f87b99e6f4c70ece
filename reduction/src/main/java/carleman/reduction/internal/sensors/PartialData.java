package carleman.reduction.internal.sensors;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Measurement;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;

/** Data with gaps, which a simulated wave can fill. */
public interface PartialData {
    /**
     * Complete Cauchy data, made of a simulated wave and a correction for its residual at the sensors.
     *
     * @param residual the {@link #measured} pressure minus that of the simulated wave
     */
    record Filled(Measurement data, Traces residual) {}

    /** Returns the pressure at the real sensors, over the part of the record that is used. */
    Traces measured();

    /** Returns the data with zeros in their gaps. */
    Measurement blank();

    Filled fill(Simulation wave);

    /**
     * Returns the Cauchy data of a wave at the sensors of other Cauchy data, which lie in or on the box {@code domain}.
     */
    static Measurement simulate(Simulation wave, Measurement like, Box domain, TimeAxis time) {
        return like instanceof CauchyData box
                ? wave.cauchyData(box.sensors(), time)
                : wave.cauchyData(like.pressure().sensors(), domain.center(), time);
    }

    /** Cauchy data on some sides of a box. The simulated wave supplies the other sides. */
    record OfSides(CauchyData data) implements PartialData {
        @Override
        public Traces measured() {
            return data.pressure();
        }

        @Override
        public Measurement blank() {
            double[][] zeros = new double[data.sides()][];
            Arrays.setAll(
                    zeros,
                    side -> new double
                            [data.sensors().sidePoints(side) * data.time().samples()]);
            return withOthers(CauchyData.of(data.sensors(), data.time(), zeros, zeros));
        }

        @Override
        public Filled fill(Simulation wave) {
            CauchyData model = wave.cauchyData(data.sensors(), data.time());
            return new Filled(
                    withOthers(model),
                    Frames.less(
                            measured(),
                            model.only(data.measuredSides()).pressure().values()));
        }

        private Measurement withOthers(CauchyData others) {
            return Frames.zip(data, others, data.time(), (own, other) -> own.length > 0 ? own : other);
        }
    }

    /**
     * Pressure alone. Only the residual is continued, so the wave itself is never interpolated between sensors, and
     * need not be linear outside the box.
     */
    record OfTraces(SensorLayout layout, Continuation.Transfer route, Measurement blank) implements PartialData {
        @Override
        public Traces measured() {
            return route.used();
        }

        @Override
        public Filled fill(Simulation wave) {
            Traces traces = measured();
            TimeAxis time = blank().time();
            Measurement model = simulate(
                    wave,
                    blank(),
                    route.plan().observation().box(),
                    layout instanceof BoxLayout ? traces.time() : time);
            Traces residual = Frames.less(
                    traces,
                    layout instanceof BoxLayout box
                            ? box.tracesOf((CauchyData) model)
                            : wave.pressure(traces.sensors(), traces.time()).values());
            return new Filled(
                    Frames.zip(
                            model,
                            route.cauchyData().apply(residual).data(),
                            time,
                            (own, correction) -> Tensors.sum(
                                    Tensors.leading(own, model.time().samples(), time.samples()), 1, correction)),
                    residual);
        }
    }
}
