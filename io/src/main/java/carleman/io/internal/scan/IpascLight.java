package carleman.io.internal.scan;

import carleman.io.internal.ArrayFile;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Reads the energies and the times of an {@link Ipasc} file's pulses. The standard gives them one value for each
 * measurement. For one at each wavelength too, PATATO writes [measurement, wavelength], and Carleman writes [wavelength,
 * measurement]. So a square array is ambiguous.
 */
record IpascLight(ArrayFile file, Ipasc ipasc) {
    /** The amplitudes of the frames are measured on this many detectors. */
    private static final int DETECTORS = 8;

    /** The amplitudes favour one order of the energies if it leaves less than a quarter of the other's variance. */
    private static final double CONTRAST = 4;

    /** PATATO keeps iThera's time stamps, which count ticks of 100 ns since the year 1, and so exceed this. */
    private static final double LEAST_TICKS = 1e17;

    private static final double TICK = 1e-7;

    /** @param warnings receives what was assumed about the energies */
    Instrument.Light read(Consumer<String> warnings) {
        // An energy of 0 says that the traces are divided by it already, and PATATO writes NaN where it has none.
        Optional<NdArray> energies = values("pulse_energy")
                .filter(array -> Arrays.stream(array.values()).anyMatch(energy -> Math.abs(energy) > 0))
                .map(array -> isAmbiguous(array) ? byWavelength(array, warnings) : array);
        Optional<NdArray> times = values("measurement_timestamps")
                .map(array -> isAmbiguous(array) && rises(array.values()) ? array.transposed() : array)
                .map(array -> array.values()[0] > LEAST_TICKS
                        ? new NdArray(
                                array.shape(),
                                Arrays.stream(array.values())
                                        .map(ticks -> TICK * (ticks - array.values()[0]))
                                        .toArray())
                        : array);
        return new Instrument.Light(ipasc.wavelengths(), energies, false, times);
    }

    private Optional<NdArray> values(String name) {
        return Ipasc.values(file, name).map(array -> ipasc.isReversed() ? array.transposed() : array);
    }

    /** A scanner takes all wavelengths of one measurement in a row, so rising times are [measurement, wavelength]. */
    private static boolean rises(double[] times) {
        return IntStream.range(1, times.length).allMatch(i -> times[i] >= times[i - 1]);
    }

    private boolean isAmbiguous(NdArray array) {
        int[] shape = data().shape();
        return shape.length == 4
                && shape[2] == shape[3]
                && Arrays.equals(array.shape(), new int[] {shape[2], shape[3]})
                && !Arrays.equals(array.values(), array.transposed().values())
                && !IpascWriter.wrote(file);
    }

    /** Returns the data as [detector, sample, wavelength, measurement]. */
    private StoredArray data() {
        return ipasc.isReversed() ? ipasc.data().transposed() : ipasc.data();
    }

    /**
     * Returns square energies as [wavelength, measurement]. In the right order they explain how the amplitude changes
     * between measurements. The object may change too, so only PATATO's order is accepted on that evidence alone.
     */
    private NdArray byWavelength(NdArray energies, Consumer<String> warnings) {
        double[] amplitudes = amplitudes();
        double asStored = variance(amplitudes, energies);
        double transposed = variance(amplitudes, energies.transposed());
        if (asStored > CONTRAST * transposed) {
            return energies.transposed();
        }
        boolean keeps = transposed > CONTRAST * asStored;
        warnings.accept(
                "The IPASC file's pulse_energy is square, so the order of its axes is ambiguous. It was taken as "
                        + (keeps
                                ? "[wavelength, measurement], which fits the amplitudes of the traces"
                                : "[measurement, wavelength], as PATATO writes it")
                        + ". " + Instrument.Light.GIVE_ENERGIES + ".");
        return keeps ? energies : energies.transposed();
    }

    /** Returns the norm of some detectors' traces without their offsets, [wavelength, measurement]. */
    private double[] amplitudes() {
        int[] shape = data().shape();
        double[] squares = new double[shape[2] * shape[3]];
        int count = Math.min(DETECTORS, shape[0]);
        for (int i = 0; i < count; i++) {
            double[] traces = data().read(
                            new int[] {i * shape[0] / count, 0, 0, 0}, new int[] {1, shape[1], shape[2], shape[3]})
                    .permuted(0, 2, 3, 1)
                    .values();
            for (int frame = 0; frame < squares.length; frame++) {
                double[] trace = Arrays.copyOfRange(traces, frame * shape[1], (frame + 1) * shape[1]);
                Tensors.centre(trace, 0, trace.length);
                squares[frame] += Tensors.sumOfSquares(trace);
            }
        }
        return Arrays.stream(squares).map(Math::sqrt).toArray();
    }

    /** Returns the sum over the wavelengths of how much log(amplitude / energy) varies between the measurements. */
    private static double variance(double[] amplitudes, NdArray energies) {
        int count = energies.shape()[1];
        double[] logarithms = IntStream.range(0, amplitudes.length)
                .mapToDouble(frame -> Math.log(amplitudes[frame] / energies.values()[frame]))
                .toArray();
        for (int from = 0; from < logarithms.length; from += count) {
            Tensors.centre(logarithms, from, count);
        }
        return Tensors.sumOfSquares(logarithms);
    }
}
