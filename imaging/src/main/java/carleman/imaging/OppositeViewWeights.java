package carleman.imaging;

import carleman.forward.internal.sensors.Points;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Taper;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The weights of a 2-D back-projection in which every direction counts as much as its opposite. A sensor is weighted by
 * the angle that it subtends at the pixel, and fades out where the opposite direction points into a gap of the array.
 */
final class OppositeViewWeights {
    /** A weight rises from the edge of a gap over this angle. A wider one lost more views than it saved in streaks. */
    private static final double FADE = Math.toRadians(10);

    /** Neighbouring elements have a gap between them if they are this many times farther apart than they are long. */
    private static final double GAP = 2;

    /** The directions n whose |n·axis| is above {@code edge} meet a gap, and those below {@code clear} count fully. */
    private record Gap(double[] axis, double edge, double clear) {}

    private final List<SensorLayout.Element> elements = new ArrayList<>();
    private final double[][] pixels;

    /** [pixel][gap] */
    private final Gap[][] gaps;

    /**
     * @param center a point inside the array
     * @param step the angle, seen from that point, within which one sensor stands for its neighbours
     */
    OppositeViewWeights(SensorLayout layout, double[][] pixels, double[] center, double step) {
        this.pixels = pixels;
        List<SensorLayout.Element> all = layout.elements().stream()
                .sorted(Comparator.comparingDouble(element -> angle(center, element.position())))
                .toList();
        List<double[][]> ends = new ArrayList<>();
        int first = 0;
        for (int i = 0; i < all.size(); i++) {
            SensorLayout.Element next = all.get((i + 1) % all.size());
            boolean gapFollows = isGap(all.get(i), next);
            List<SensorLayout.Element> group = all.subList(first, i + 1);
            if (gapFollows) {
                ends.add(new double[][] {all.get(i).position(), next.position()});
            }
            double view = 2 * Math.PI * SensorLayout.view(group, center);
            if (gapFollows || i == all.size() - 1 || view * (group.size() + 1) / group.size() > step) {
                elements.add(merged(group));
                first = i + 1;
            }
        }
        gaps = Arrays.stream(pixels)
                .map(pixel ->
                        ends.stream().map(gap -> gap(pixel, gap[0], gap[1])).toArray(Gap[]::new))
                .toArray(Gap[][]::new);
    }

    private static double angle(double[] from, double[] to) {
        return Math.atan2(to[1] - from[1], to[0] - from[0]);
    }

    private static boolean isGap(SensorLayout.Element one, SensorLayout.Element next) {
        return Tensors.norm(Points.between(one.position(), next.position()))
                > GAP * (Tensors.norm(one.normal()) + Tensors.norm(next.normal())) / 2;
    }

    private static SensorLayout.Element merged(List<SensorLayout.Element> group) {
        double[] normal = new double[2];
        group.forEach(element -> Tensors.add(1, element.normal(), normal));
        SensorLayout.Element middle = group.get(group.size() / 2);
        return new SensorLayout.Element(middle.sensor(), middle.position(), normal);
    }

    /** Returns the gap that runs counter-clockwise between two sensors, as a pixel sees it. */
    private static Gap gap(double[] pixel, double[] from, double[] to) {
        double start = angle(pixel, from);
        double half = (angle(pixel, to) - start + 2 * Math.PI) % (2 * Math.PI) / 2;
        double[] axis = {Math.cos(start + half), Math.sin(start + half)};
        return new Gap(axis, Math.cos(half), Math.cos(Math.min(Math.PI, half + FADE)));
    }

    double[][] pixels() {
        return pixels;
    }

    /** Returns the elements that are used. */
    List<SensorLayout.Element> elements() {
        return elements;
    }

    /** Returns the weight of an element at each pixel. It includes √r, which undoes the spreading of a 2-D wave. */
    float[] of(SensorLayout.Element element) {
        float[] weights = new float[pixels.length];
        for (int i = 0; i < pixels.length; i++) {
            double x = element.position()[0] - pixels[i][0];
            double y = element.position()[1] - pixels[i][1];
            double distance = Math.sqrt(x * x + y * y);
            double weight = element.seenFrom(pixels[i]) * Math.sqrt(distance);
            for (Gap gap : gaps[i]) {
                weight *= Taper.step(Math.abs(x * gap.axis[0] + y * gap.axis[1]) / distance, gap.edge, gap.clear);
            }
            weights[i] = (float) weight;
        }
        return weights;
    }
}
