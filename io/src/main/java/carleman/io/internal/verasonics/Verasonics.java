package carleman.io.internal.verasonics;

import carleman.io.internal.ArrayFile;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import carleman.numerics.internal.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The photoacoustic traces of a workspace: evenly sampled, in the order of the elements, and the oldest frame first. */
public final class Verasonics {
    /** The end of each warning about the choice of the acquisitions. */
    public static final String NAME_ENTRIES = "Name the entries of Receive that are to be used";

    private static final int MOST_LISTED = 8;

    private final Workspace workspace;
    private final Probe probe;
    private final Acquisition first;
    private final StoredArray buffer;
    private final Set<String> warnings = new LinkedHashSet<>();

    /** The pulses of each frame of the buffer that has any. */
    private final List<List<Pulse>> frames = new ArrayList<>();

    /** The elements that receive, counted from 0. */
    private final int[] elements;

    /** @param entries those of Receive to use in every frame, or none for the laser's */
    public Verasonics(ArrayFile file, List<Integer> entries) {
        workspace = new Workspace(file);
        probe = new Probe(workspace);
        List<Acquisition> all = Acquisition.all(workspace, probe);
        List<Acquisition> chosen = entries.isEmpty()
                ? LaserAcquisitions.of(workspace, all, warnings::add)
                : LaserAcquisitions.like(
                        all, entries.stream().map(entry -> holding(entry, all)).toList());
        first = chosen.get(0);
        buffer = workspace
                .buffer(first.buffer())
                .filter(array -> array.shape().length == 2 || array.shape().length == 3)
                .orElseThrow(() -> workspace.refuse("has no array RcvData{" + first.buffer()
                        + "} of samples, channels and frames, in which " + first.name()
                        + " records. Save the whole of RcvData after the scan"));
        Map<Integer, List<Pulse.Part>> byFrame = alike(chosen).stream()
                .collect(
                        Collectors.groupingBy(Acquisition::frame, Collectors.mapping(this::part, Collectors.toList())));
        Set<Integer> described = all.stream()
                .filter(each -> each.buffer() == first.buffer())
                .map(Acquisition::frame)
                .collect(Collectors.toSet());
        for (int frame : BufferFrames.inTime(workspace, first.buffer(), buffer, warnings::add)) {
            List<Pulse.Part> parts = byFrame.get(described.contains(frame + 1) ? frame + 1 : first.frame());
            if (parts != null) {
                frames.add(Pulse.of(frame, parts));
            }
        }
        elements = pulses().flatMap(pulse -> pulse.parts().stream())
                .flatMap(part -> part.elements().stream())
                .mapToInt(Integer::intValue)
                .distinct()
                .sorted()
                .toArray();
        if (elements.length == 0) {
            throw workspace.refuse("holds no trace of " + first.name() + ": its Apod is zero, or " + buffer.name()
                    + " lacks its frame. Check the acquisition, and save the whole of RcvData");
        }
    }

    /** Returns whether a file holds a receive buffer, and some of the scanner's settings. */
    public static boolean isOne(ArrayFile file) {
        return file.isWorkspace()
                && file.arrays().keySet().stream()
                        .anyMatch(name -> name.matches("Trans/frequency|Receive[(/].*|RcvLastFrame"))
                && file.arrays().values().stream()
                        .anyMatch(array -> array.name().matches("RcvData(\\{\\d+})?") && array.longAxes().length > 1);
    }

    /** Returns the number of entries of Receive. */
    public static int entries(ArrayFile file) {
        return Math.max(1, new Workspace(file).count("Receive"));
    }

    private static Acquisition holding(int entry, List<Acquisition> all) {
        return all.stream()
                .filter(each -> each.entries().contains(entry))
                .findFirst()
                .orElseThrow();
    }

    /** Returns the acquisitions that can be frames of one scan with the first, and warns of any other. */
    private List<Acquisition> alike(List<Acquisition> chosen) {
        Map<Boolean, List<Acquisition>> fit = chosen.stream()
                .collect(Collectors.partitioningBy(each ->
                        each.buffer() == first.buffer() && each.sampling().equals(first.sampling())));
        fit.getOrDefault(false, List.of()).stream()
                .findFirst()
                .ifPresent(other -> warnings.add(other.name() + " and any like it were left out, because their buffer"
                        + " or their sampling is not that of " + first.name()
                        + ". " + NAME_ENTRIES + "."));
        return fit.getOrDefault(true, List.of());
    }

    private Pulse.Part part(Acquisition acquisition) {
        acquisition.requireWithin(buffer, workspace);
        int[] channels = probe.channels(acquisition.name(), buffer.shape()[1], warnings::add);
        int[] used = Arrays.stream(channels).filter(channel -> channel >= 0).toArray();
        if (Arrays.stream(used).distinct().count() < used.length) {
            throw workspace.refuse("connects several elements to one channel in " + acquisition.name()
                    + ", so their traces cannot be separated. Read RcvData as plain traces, and give their sensors");
        }
        return new Pulse.Part(acquisition, channels);
    }

    private Stream<Pulse> pulses() {
        return frames.stream().flatMap(List::stream);
    }

    /** Returns the traces, [frame, pulse, sensor, time]. If the frames differ in their pulses, each pulse is a frame. */
    public StoredArray traces() {
        List<Pulse> pulses = pulses().toList();
        int each = frames.stream().map(List::size).distinct().count() == 1
                ? frames.get(0).size()
                : 1;
        int[] shape = {
            pulses.size() / each, each, elements.length, first.sampling().samples()
        };
        return new StoredArray(buffer.file(), buffer.name(), shape, buffer.type(), (offset, extent) -> {
            double[][] blocks = IntStream.range(0, extent[0] * extent[1])
                    .mapToObj(i -> pulses.get((offset[0] + i / extent[1]) * each + offset[1] + i % extent[1]))
                    .map(pulse -> NdArray.stack(pulse.read(buffer, elements), shape[2], shape[3])
                            .slice(Arrays.copyOfRange(offset, 2, 4), Arrays.copyOfRange(extent, 2, 4))
                            .values())
                    .toArray(double[][]::new);
            return NdArray.stack(blocks, extent);
        });
    }

    /** Returns the x, y and z of each sensor in metres, or none if Trans was not saved. */
    public double[][] positions() {
        return probe.positions().length == 0
                ? new double[0][]
                : Arrays.stream(elements).mapToObj(e -> probe.positions()[e]).toArray(double[][]::new);
    }

    /** Returns the sampling rate in hertz, or NaN. */
    public double rate() {
        return first.sampling().rate();
    }

    /** Returns the time of the first sample in seconds, less the lens's delay, if the laser fires at the trigger. */
    public double startTime() {
        return first.sampling().delay() - probe.lensDelay();
    }

    /** Returns the sound speed that the scanner was set to, in m/s. */
    public double speed() {
        return probe.speed();
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Returns sentences on where the traces lie in the workspace. */
    public List<String> description() {
        List<Acquisition> used = frames.get(0).stream()
                .flatMap(pulse -> pulse.parts().stream())
                .map(Pulse.Part::acquisition)
                .toList();
        List<String> lines = used.stream()
                .limit(MOST_LISTED)
                .map(each -> "  " + each.name() + " in " + buffer.name() + ", samples: "
                        + each.starts().stream()
                                .map(row -> List.of(row, row + each.sampling().rows() - 1)
                                        .toString())
                                .collect(Collectors.joining(" and ")))
                .collect(Collectors.toCollection(ArrayList::new));
        lines.add(0, "The acquisitions that are used in the oldest frame, with their samples counted from 0:");
        if (used.size() > MOST_LISTED) {
            lines.add("  and " + (used.size() - MOST_LISTED) + " more");
        }
        lines.add(elements.length + " sensors, on " + buffer.shape()[1] + " channels. Sampling rate: "
                + (rate() > 0 ? Units.text(rate() / 1e6, 7) + " MHz" : "not stated")
                + (first.sampling().mode() == SampleMode.NS200BW
                        ? "."
                        : ", restored from the mode " + first.sampling().mode() + "."));
        if (first.sampling().mode() == SampleMode.NS200BWI) {
            lines.add("The laser must fire one sample later in the first acquisition of a pair than in the second.");
        }
        if (frames.size() > 1) {
            lines.add(frames.size() + " frames of the buffer, starting with its frame "
                    + (frames.get(0).get(0).frame() + 1) + ", counted from 1.");
        }
        return lines;
    }
}
