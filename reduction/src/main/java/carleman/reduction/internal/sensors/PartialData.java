package carleman.reduction.internal.sensors;

import carleman.forward.CauchyData;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Tensors;
import java.util.function.BiFunction;

/** Data with gaps, which a simulated wave can fill. */
public interface PartialData {
    /**
     * Complete Cauchy data, made of a simulated wave and a correction for its residual at the sensors.
     *
     * @param residual the {@link #measured} pressure minus that of the simulated wave
     */
    record Filled(CauchyData data, Traces residual) {}

    /** Returns the pressure at the real sensors, over the part of the record that is used. */
    Traces measured();

    /** Returns the data with zeros in their gaps. */
    CauchyData blank();

    Filled fill(Simulation wave);

    /** Cauchy data on some sides of a box. The simulated wave supplies the other sides. */
    record OfSides(CauchyData data) implements PartialData {
        @Override
        public Traces measured() {
            return data.pressure();
        }

        @Override
        public CauchyData blank() {
            return withOthers((side, part) ->
                    new double[data.sensors().sidePoints(side) * data.time().samples()]);
        }

        @Override
        public Filled fill(Simulation wave) {
            CauchyData model = wave.cauchyData(data.sensors(), data.time());
            return new Filled(
                    withOthers((side, part) -> part.apply(model, side)),
                    Frames.less(
                            measured(),
                            model.only(data.measuredSides()).pressure().values()));
        }

        private CauchyData withOthers(BiFunction<Integer, Frames.Part, double[]> others) {
            return Frames.mapped(
                    data,
                    data.time(),
                    (side, part) ->
                            data.dirichlet(side).length > 0 ? part.apply(data, side) : others.apply(side, part));
        }
    }

    /**
     * Pressure alone. Only the residual is continued, so the wave itself is never interpolated between sensors, and
     * need not be linear outside the box.
     */
    record OfTraces(SensorLayout layout, Continuation.Transfer route, CauchyData blank) implements PartialData {
        @Override
        public Traces measured() {
            return route.used();
        }

        @Override
        public Filled fill(Simulation wave) {
            Traces traces = measured();
            TimeAxis time = blank().time();
            CauchyData model = wave.cauchyData(blank().sensors(), layout instanceof BoxLayout ? traces.time() : time);
            Traces residual = Frames.less(
                    traces,
                    layout instanceof BoxLayout box
                            ? box.tracesOf(model)
                            : wave.pressure(traces.sensors(), traces.time()).values());
            CauchyData correction = route.cauchyData().apply(residual);
            return new Filled(
                    Frames.mapped(
                            correction,
                            time,
                            (side, part) -> Tensors.sum(
                                    Tensors.leading(
                                            part.apply(model, side),
                                            model.time().samples(),
                                            time.samples()),
                                    1,
                                    part.apply(correction, side))),
                    residual);
        }
    }
}
