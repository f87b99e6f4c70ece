package carleman.io.internal.verasonics;

import carleman.io.internal.StoredArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * One record of all channels, as an entry of Receive describes it. An interleaved record takes two entries.
 *
 * @param entries their numbers
 * @param buffer the number of its cell of RcvData
 * @param frame the number of its frame in that buffer
 * @param starts the first row of each entry in that frame, counted from 0
 */
record Acquisition(List<Integer> entries, int buffer, int frame, List<Integer> starts, Sampling sampling) {
    /**
     * How an acquisition was sampled.
     *
     * @param rows those of each entry
     * @param rate that of the full record in hertz, or NaN
     * @param delay the seconds from the trigger to the first sample
     */
    record Sampling(SampleMode mode, int rows, double rate, double delay) {
        int samples() {
            return rows * mode.expansion();
        }
    }

    /** Returns all acquisitions in the order of Receive. Without Receive, there is one that fills the first buffer. */
    static List<Acquisition> all(Workspace workspace, Probe probe) {
        List<Acquisition> all = new ArrayList<>();
        int count = Math.max(1, workspace.count("Receive"));
        for (int entry = 1; entry <= count; entry++) {
            Acquisition first = of(workspace, probe, entry);
            boolean isPair = first.sampling.mode == SampleMode.NS200BWI && entry < count;
            all.add(isPair ? first.interleavedWith(of(workspace, probe, ++entry)) : first);
        }
        return all;
    }

    private static Acquisition of(Workspace workspace, Probe probe, int entry) {
        String name = name(entry);
        int buffer = (int) workspace.number(name + ".bufnum", 1);
        // The scanner fills these in when it starts. Without them, only a first acquisition has a known start.
        int start = (int) workspace.number(name + ".startSample", workspace.number(name + ".acqNum", 1) == 1 ? 1 : 0);
        int end = (int) workspace.number(
                name + ".endSample",
                workspace.buffer(buffer).map(array -> array.shape()[0]).orElse(0));
        return new Acquisition(
                List.of(entry),
                buffer,
                (int) workspace.number(name + ".framenum", 1),
                List.of(start - 1),
                sampling(workspace, name, probe, end - start + 1));
    }

    static String name(int entry) {
        return "Receive(" + entry + ")";
    }

    private static Sampling sampling(Workspace workspace, String name, Probe probe, int rows) {
        SampleMode mode = mode(workspace, name);
        double perWave = mode.expansion() * workspace.number(name + ".samplesPerWave", Double.NaN);
        double stated = mode.fullRate(1e6 * workspace.number(name + ".decimSampleRate", Double.NaN));
        double rate = stated > 0 ? stated : perWave * probe.frequency();
        double frequency = probe.frequency() > 0 ? probe.frequency() : rate / perWave;
        // The record starts when an echo from the start depth would arrive, with or without a transmit.
        double delay = 2 * workspace.number(name + ".startDepth", 0) / frequency;
        // The wave of an interleaved pair's first acquisition starts one sample of the full record late.
        double early = mode == SampleMode.NS200BWI ? 1 / rate : 0;
        return new Sampling(mode, rows, rate, Double.isFinite(delay - early) ? delay - early : 0);
    }

    private static SampleMode mode(Workspace workspace, String name) {
        Optional<String> stated = workspace.text(name + ".sampleMode");
        if (stated.isEmpty() && workspace.array(name + ".decimSampleRate").isEmpty()) {
            // Early versions choose the mode by the samples in each wave: 2, 4/3 or 1, and usually 4.
            return switch ((int) Math.round(300 * workspace.number(name + ".samplesPerWave", 4))) {
                case 600 -> SampleMode.BS100BW;
                case 400 -> SampleMode.BS67BW;
                case 300 -> SampleMode.BS50BW;
                default -> SampleMode.NS200BW;
            };
        }
        String text = stated.filter(mode -> !mode.equals("custom")).orElse("NS200BW");
        return Arrays.stream(SampleMode.values())
                .filter(mode -> mode.name().equals(text))
                .findFirst()
                .orElseThrow(() -> workspace.refuse("has the unknown sampleMode \"" + text + "\" in " + name
                        + ". Convert RcvData to evenly sampled traces, and read those as plain traces"));
    }

    private Acquisition interleavedWith(Acquisition second) {
        return new Acquisition(
                List.of(entries.get(0), second.entries.get(0)),
                buffer,
                frame,
                List.of(starts.get(0), second.starts.get(0)),
                sampling);
    }

    String name() {
        return name(entries.get(0));
    }

    /** Returns its buffer and its first row, which it shares with its counterparts in other frames. */
    List<Integer> place() {
        return List.of(buffer, starts.get(0));
    }

    /** Throws unless its rows lie within its buffer. */
    void requireWithin(StoredArray array, Workspace workspace) {
        if (sampling.mode == SampleMode.NS200BWI && starts.size() < 2) {
            throw workspace.refuse(
                    "lacks the second acquisition of the interleaved " + name() + ". Save the whole of Receive");
        }
        if (sampling.rows < 1 || starts.stream().anyMatch(row -> row < 0 || row > array.shape()[0] - sampling.rows)) {
            throw workspace.refuse("has no startSample and endSample in " + name() + " that lie within the "
                    + array.shape()[0] + " rows of " + array.name()
                    + ". Save Receive and the whole of RcvData after the scan, or read the array as plain traces");
        }
    }

    /** Reads the full record of each channel, from a frame of the buffer that is counted from 0. */
    double[][] read(StoredArray array, int index) {
        int rank = array.shape().length;
        int channels = array.shape()[1];
        double[][] kept = new double[channels][sampling.rows * starts.size()];
        for (int part = 0; part < starts.size(); part++) {
            double[] block = array.read(
                            Arrays.copyOf(new int[] {starts.get(part), 0, index}, rank),
                            Arrays.copyOf(new int[] {sampling.rows, channels, 1}, rank))
                    .values();
            for (int i = 0; i < block.length; i++) {
                kept[i % channels][i / channels * starts.size() + part] = block[i];
            }
        }
        return sampling.mode.restore(kept, sampling.rows);
    }
}
