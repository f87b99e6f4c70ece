package carleman.app.internal.scan;

import carleman.forward.CauchyData;
import carleman.forward.Noise;
import carleman.forward.Traces;

/** One frame: Cauchy data, or pressure alone. */
public sealed interface Measurement {
    /** Returns the pressure, for methods that use nothing else. */
    Traces pressure();

    Measurement plus(Noise noise);

    /** Pressure and its normal derivative on a box. */
    record Cauchy(CauchyData data) implements Measurement {
        @Override
        public Traces pressure() {
            return data.pressure();
        }

        @Override
        public Measurement plus(Noise noise) {
            return new Cauchy(noise.addTo(data));
        }
    }

    /** Pressure at any sensors. */
    record Pressure(Traces pressure) implements Measurement {
        @Override
        public Measurement plus(Noise noise) {
            return new Pressure(noise.addTo(pressure));
        }
    }
}
