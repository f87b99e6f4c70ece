package carleman.io.internal.verasonics;

import carleman.io.internal.NdArray;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The transducer array, as the structure Trans describes it. Without Trans, each channel counts as an element. */
final class Probe {
    /** In m/s. The scanner assumes it where Resource gives none. */
    private static final double USUAL_SPEED = 1540;

    private final Workspace workspace;
    private final double speed;
    private final double frequency;

    /** The metres in the unit of Trans.ElementPos and Trans.lensCorrection. */
    private final double unit;

    private final double[][] positions;

    Probe(Workspace workspace) {
        this.workspace = workspace;
        speed = workspace.number("Resource.Parameters.speedOfSound", USUAL_SPEED);
        frequency = 1e6 * workspace.number("Trans.frequency", Double.NaN);
        double[][] stated = workspace
                .array("Trans.ElementPos")
                .filter(array -> array.shape().length == 2 && array.shape()[1] >= 3)
                .map(array -> array.read().requireFinite(array.label()).rows())
                .orElse(new double[0][]);
        unit = isInWavelengths(stated) ? speed / frequency : 1e-3;
        if (!(unit > 0 && speed > 0)) {
            throw workspace.refuse(
                    "has no positive Trans.frequency or no positive speedOfSound, which define its lengths. Save the whole workspace");
        }
        positions = Arrays.stream(stated)
                .map(row -> Tensors.scaled(unit, Arrays.copyOf(row, 3)))
                .toArray(double[][]::new);
    }

    /** Early versions have no Trans.units. Trans.spacing is always in wavelengths, so it shows the unit then. */
    private boolean isInWavelengths(double[][] stated) {
        Optional<String> units = workspace.text("Trans.units");
        if (units.isPresent() || stated.length < 2) {
            return units.filter(name -> name.startsWith("w")).isPresent();
        }
        double pitch = Tensors.norm(Arrays.copyOf(Tensors.sum(stated[1], -1, stated[0]), 3));
        double spacing = workspace.number("Trans.spacing", Double.NaN);
        return Math.abs(pitch - spacing) < Math.abs(pitch - 1e3 * spacing * speed / frequency);
    }

    double speed() {
        return speed;
    }

    /** Returns Trans.frequency in hertz, or NaN. */
    double frequency() {
        return frequency;
    }

    /** Returns the x, y and z of each element in metres, or none. */
    double[][] positions() {
        return positions;
    }

    /** Returns the seconds by which the lens delays a wave that passes it once. */
    double lensDelay() {
        return workspace.number("Trans.lensCorrection", 0) * unit / speed;
    }

    /**
     * Returns the channel of each element in an entry of Receive, counted from 0, or −1 for one that does not receive.
     *
     * @param columns the number of channels in its buffer
     */
    int[] channels(String receive, int columns, Consumer<String> warnings) {
        if (positions.length == 0) {
            return IntStream.range(0, columns).toArray();
        }
        int[] channels = Arrays.stream(wiring(receive, columns, warnings))
                .mapToInt(channel -> (int) channel - 1)
                .toArray();
        if (channels.length != positions.length || Arrays.stream(channels).anyMatch(c -> c < -1 || c >= columns)) {
            throw workspace.refuse("does not connect each of its " + positions.length + " elements to one of the "
                    + columns + " channels of RcvData. Save Trans and the whole of RcvData after the scan");
        }
        // Apod has a weight for each element or, behind a multiplexer, for each connected one.
        double[] weights = workspace.values(receive + ".Apod");
        int[] weighted = IntStream.range(0, channels.length)
                .filter(element -> weights.length == channels.length || channels[element] >= 0)
                .toArray();
        for (int i = 0; i < weights.length && weights.length == weighted.length; i++) {
            channels[weighted[i]] = weights[i] == 0 ? -1 : channels[weighted[i]];
        }
        return channels;
    }

    /** Returns the channel of each element, counted from 1, or 0 for one that is not connected. */
    private double[] wiring(String receive, int columns, Consumer<String> warnings) {
        double[] channels = connections("Trans.HVMux.Aperture", "Trans.Connector", receive);
        if (channels.length > 0) {
            return channels;
        }
        // These are the signals at the probe's connector. The adapter passes them on to the channels.
        double[] signals = connections("Trans.HVMux.ApertureES", "Trans.ConnectorES", receive);
        if (signals.length == 0) {
            return positions.length == columns
                    ? IntStream.rangeClosed(1, columns).asDoubleStream().toArray()
                    : signals;
        }
        double[] adapter = workspace.values("UTA.TransConnector");
        if (adapter.length == 0) {
            warnings.accept(
                    "The workspace has Trans.ConnectorES, but neither Trans.Connector nor UTA, so the adapter was assumed to keep the order of the signals. Save Trans after the scan.");
        }
        return Arrays.stream(signals)
                .map(signal -> signal >= 1 && signal <= adapter.length ? adapter[(int) signal - 1] : signal)
                .toArray();
    }

    /** Returns the entry's column of a multiplexer's table, or else the first column of the fixed connections. */
    private double[] connections(String multiplexer, String connector, String receive) {
        boolean isMultiplexed = workspace.array("Trans.HVMux.Aperture").isPresent()
                || workspace.array("Trans.HVMux.ApertureES").isPresent();
        int column = isMultiplexed ? (int) workspace.number(receive + ".aperture", 1) - 1 : 0;
        return workspace
                .array(isMultiplexed ? multiplexer : connector)
                .map(table -> {
                    if (table.size() == positions.length) {
                        return table.read();
                    }
                    if (table.shape().length != 2 || column < 0 || column >= table.shape()[1]) {
                        throw workspace.refuse("has no column of " + table.name() + " for the aperture of " + receive
                                + ". Save Trans and Receive after the scan");
                    }
                    return table.read(new int[] {0, column}, new int[] {table.shape()[0], 1});
                })
                .map(NdArray::values)
                .orElse(new double[0]);
    }
}
