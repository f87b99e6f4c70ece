package carleman.io.internal.verasonics;

import carleman.io.internal.StoredArray;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The acquisitions that make one image. There are several if each covers only a part of the probe, as in a synthetic
 * aperture.
 *
 * @param frame the index of their frame in the buffer, counted from 0
 */
record Pulse(int frame, List<Part> parts) {
    /** An acquisition, with the channel of each element, or −1 for an element that does not receive. */
    record Part(Acquisition acquisition, int[] channels) {
        List<Integer> elements() {
            return IntStream.range(0, channels.length)
                    .filter(element -> channels[element] >= 0)
                    .boxed()
                    .toList();
        }
    }

    /** Groups the acquisitions of a frame: the first of every aperture make one image, the second the next, and so on. */
    static List<Pulse> of(int frame, List<Part> parts) {
        Map<List<Integer>, Map<List<Integer>, Part>> byAperture = new LinkedHashMap<>();
        // Acquisitions that accumulate share their rows, and so count once.
        parts.forEach(part -> byAperture
                .computeIfAbsent(part.elements(), any -> new LinkedHashMap<>())
                .putIfAbsent(part.acquisition.place(), part));
        List<List<Part>> images = new ArrayList<>();
        for (Map<List<Integer>, Part> aperture : byAperture.values()) {
            int image = 0;
            for (Part part : aperture.values()) {
                if (image == images.size()) {
                    images.add(new ArrayList<>());
                }
                images.get(image++).add(part);
            }
        }
        return images.stream().map(image -> new Pulse(frame, image)).toList();
    }

    /** Reads the traces of some elements, [element][time]. One that is in several apertures gets their mean. */
    double[][] read(StoredArray buffer, int[] elements) {
        double[][] traces =
                new double[elements.length][parts.get(0).acquisition.sampling().samples()];
        long[] counts = Arrays.stream(elements)
                .mapToLong(element -> parts.stream()
                        .filter(part -> part.channels[element] >= 0)
                        .count())
                .toArray();
        for (Part part : parts) {
            double[][] channels = part.acquisition.read(buffer, frame);
            for (int s = 0; s < elements.length; s++) {
                int channel = part.channels[elements[s]];
                if (channel >= 0) {
                    Tensors.add(1.0 / counts[s], channels[channel], traces[s]);
                }
            }
        }
        return traces;
    }
}
