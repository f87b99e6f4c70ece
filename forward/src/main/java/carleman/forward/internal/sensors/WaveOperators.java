package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.numerics.internal.LinearOperator;

/** The linear maps from an initial pressure on a grid to its traces [sensor, time]. */
public final class WaveOperators {
    /** The share of a grid's Nyquist frequency up to which waves are modelled at their full height. */
    public static final double PASSBAND = 0.7;

    private WaveOperators() {}

    /** Returns the map for the linear part of a medium. */
    public static LinearOperator of(Grid grid, Medium medium, Sensors sensors, TimeAxis time) {
        return medium.isUniform()
                ? new RadialOperator(grid, medium.backgroundSpeed(), sensors, time)
                : new SteppedOperator(grid, medium, sensors, time);
    }
}
