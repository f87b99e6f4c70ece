package carleman.app.internal.experiment;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The frames of a run, arranged as sweeps of wavelengths. If they form no such table, each frame is its own sweep.
 *
 * @param positions the position of each frame among those of the run, as [sweep][wavelength]
 * @param wavelengths those of each sweep in metres, or empty if they are unknown or differ between the sweeps
 * @param numbers the number of each sweep in the scan, or that of each frame if it is its own sweep
 */
public record SweepTable(int[][] positions, double[] wavelengths, int[] numbers) {
    /** @param isUnmixed whether the sweeps are unmixed, in which case a frame that is chosen twice counts once */
    static SweepTable of(Illumination light, List<Integer> frames, boolean isUnmixed) {
        Optional<int[][]> table = light.sweeps(frames)
                .filter(sweeps -> isUnmixed
                        || (light.wavelengths().length > 0 && sweeps.length * sweeps[0].length == frames.size()));
        int[][] positions = table.orElseGet(() ->
                IntStream.range(0, frames.size()).mapToObj(at -> new int[] {at}).toArray(int[][]::new));
        return new SweepTable(
                positions,
                table.stream()
                        .flatMapToInt(sweeps -> Arrays.stream(sweeps[0]))
                        .mapToDouble(at -> light.wavelength(frames.get(at)).orElseThrow())
                        .toArray(),
                Arrays.stream(positions)
                        .mapToInt(sweep -> frames.get(sweep[0]))
                        .map(frame -> positions[0].length > 1 ? light.order().sweep(frame) : frame)
                        .toArray());
    }

    /** Returns the number of frames in a sweep. */
    public int length() {
        return positions[0].length;
    }

    /** Returns "sweep", or "frame" if each frame is its own sweep. */
    public String noun() {
        return length() > 1 ? "sweep" : "frame";
    }
}
