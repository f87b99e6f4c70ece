package carleman.io.internal.scan;

import carleman.forward.Sensors;
import carleman.forward.internal.sensors.Neighbours;
import carleman.io.internal.ArrayFile;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The two orders in which the traces of a binary mask may come. MATLAB's k-Wave uses Fortran order, in which x runs
 * fastest. The function kspaceFirstOrder of k-wave-python uses C order, in which x runs slowest.
 *
 * @param fortran the position of each trace in Fortran order
 * @param c the same in C order
 * @param isFromMatlab whether the mask comes from MATLAB's k-Wave, so that Fortran order needs no warning
 */
public record MaskOrder(double[][] fortran, double[][] c, boolean isFromMatlab) {
    /** The end of the warning that the order was assumed. */
    public static final String STATE_ORDER = "State the order as c in that case, and otherwise as fortran";

    /**
     * The data decide if the traces of neighbours differ by this many times more in one order than in the other. On a
     * mask that is symmetric in x and y the ratio is exactly 1. For random sources inside arcs, an ellipse and a
     * rectangle it was above 2 without noise, and mostly above 1.4 with noise of a third of the signal.
     */
    private static final double CONTRAST = 1.25;

    /** Each sensor is compared with this many others. */
    private static final int NEIGHBOURS = 2;

    /** The position of each trace, and a warning if that is an assumption. */
    record Choice(double[][] positions, List<String> warnings) {}

    /** Returns whether a file is a workspace with the structure sensor of MATLAB's k-Wave. */
    public static boolean isFromMatlab(ArrayFile file) {
        return file.isWorkspace() && file.find("sensor/mask").isPresent();
    }

    /** Chooses the order in which neighbouring sensors have similar traces [sensor][time]. */
    Choice choose(double[][] traces) {
        double inFortran = roughness(fortran, traces);
        double inC = roughness(c, traces);
        if (inFortran > CONTRAST * inC) {
            return new Choice(c, List.of());
        }
        return inC > CONTRAST * inFortran ? new Choice(fortran, List.of()) : assumed();
    }

    /** Returns the choice for data that cannot tell. */
    Choice assumed() {
        return new Choice(
                fortran,
                isFromMatlab
                        ? List.of()
                        : List.of(
                                "The traces do not show in which order they fill the mask, so the Fortran order of MATLAB's k-Wave was assumed."
                                        + " If they come from k-wave-python's kspaceFirstOrder(), the image has its axes exchanged."
                                        + " " + STATE_ORDER + "."));
    }

    /** Returns the sum of the squared differences between the traces of neighbours. */
    private static double roughness(double[][] positions, double[][] traces) {
        int[][] nearest = Neighbours.nearest(Sensors.at(positions), 1 + NEIGHBOURS);
        double sum = 0;
        for (int s = 0; s < traces.length; s++) {
            double[] own = traces[s];
            for (int other : nearest[s]) {
                sum += IntStream.range(0, own.length)
                        .mapToDouble(i -> (own[i] - traces[other][i]) * (own[i] - traces[other][i]))
                        .filter(Double::isFinite)
                        .sum();
            }
        }
        return sum;
    }
}
