package carleman.forward;

import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The wave f = w and its outward normal derivative g = ∂w/∂ν on the sides of a box.
 *
 * <p>Sides run x−, x+, y−, y+, z−, z+. Each is an array [point, time], or [point, point, time] in 3-D, over the points
 * of the grid along the other axes, corners included. The arrays of a side that was not measured are empty.
 */
public final class CauchyData implements Measurement {
    private final Grid sensors;
    private final TimeAxis time;
    private final double[][] dirichlet;
    private final double[][] neumann;

    private CauchyData(Grid sensors, TimeAxis time, double[][] dirichlet, double[][] neumann) {
        this.sensors = sensors;
        this.time = time;
        this.dirichlet = dirichlet.clone();
        this.neumann = neumann.clone();
    }

    /** Wraps one finite array for each side: an empty one for a side that was not measured. */
    public static CauchyData of(Grid sensors, TimeAxis time, double[][] dirichlet, double[][] neumann) {
        int sides = 2 * sensors.dimension();
        if (dirichlet.length != sides || neumann.length != sides) {
            throw new IllegalArgumentException("Cauchy data in " + sensors.dimension() + "-D have " + sides + " sides");
        }
        if (Arrays.stream(dirichlet).allMatch(side -> side.length == 0)) {
            throw new IllegalArgumentException("Cauchy data need at least one side that was measured");
        }
        for (int side = 0; side < sides; side++) {
            long length = dirichlet[side].length == 0 ? 0 : (long) sensors.sidePoints(side) * time.samples();
            Tensors.require("side " + side + " of the Dirichlet data", dirichlet[side], length);
            Tensors.require("side " + side + " of the Neumann data", neumann[side], length);
        }
        return new CauchyData(sensors, time, dirichlet, neumann);
    }

    /** Returns the grid whose boundary points are the sensors. */
    public Grid sensors() {
        return sensors;
    }

    /** Returns the sampling in time. */
    @Override
    public TimeAxis time() {
        return time;
    }

    /** Returns 4 or 6. */
    public int sides() {
        return dirichlet.length;
    }

    /** Returns the sides that were measured, in ascending order. */
    public int[] measuredSides() {
        return IntStream.range(0, sides())
                .filter(side -> dirichlet[side].length > 0)
                .toArray();
    }

    /** Returns these data as if only some sides had been measured. */
    public CauchyData only(int... chosen) {
        double[][] f = new double[sides()][0];
        double[][] g = new double[sides()][0];
        for (int side : chosen) {
            f[side] = dirichlet[side];
            g[side] = neumann[side];
        }
        return of(sensors, time, f, g);
    }

    /** Returns f on one side: the array itself, not a copy. */
    public double[] dirichlet(int side) {
        return dirichlet[side];
    }

    /** Returns g on one side: the array itself, not a copy. */
    public double[] neumann(int side) {
        return neumann[side];
    }

    /**
     * Returns the Dirichlet data as traces, side after side. A sensor on an edge appears once for each of its sides.
     */
    @Override
    public Traces pressure() {
        double[] all =
                new double[Arrays.stream(dirichlet).mapToInt(s -> s.length).reduce(0, Math::addExact)];
        int at = 0;
        for (double[] side : dirichlet) {
            System.arraycopy(side, 0, all, at, side.length);
            at += side.length;
        }
        return Traces.of(Sensors.onSides(sensors, measuredSides()), time, all);
    }
}
