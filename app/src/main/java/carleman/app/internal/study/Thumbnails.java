package carleman.app.internal.study;

import carleman.app.internal.config.Documents;
import carleman.app.internal.job.ImageResult;
import carleman.app.internal.report.Axis;
import carleman.app.internal.report.ImageViewer;
import carleman.app.internal.report.Panel;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.io.internal.NdArray;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The small pictures that a study keeps of its cases: [x, y], or with a truth [image or truth, x, y].
 *
 * @param stored gives the array of a case that has not failed
 */
record Thumbnails(Function<Sweep.Case, NdArray> stored) {
    static final int SIDE = 160;

    /** Returns the array to store. Of a volume it has the slice through the peak. */
    static NdArray of(ImageResult outcome) {
        Image image = outcome.image();
        Grid small = Grid.of(
                image.grid().box(),
                Arrays.stream(image.grid().shape()).map(n -> Math.min(n, SIDE)).toArray());
        double[][] points = small.coordinates();
        if (points.length == 3) {
            points[2] = new double[] {
                image.grid()
                        .coordinates()[2][
                        Panel.peak(Panel.valuesOf(outcome.truth().orElse(image)))[2]]
            };
        }
        double[][] layers = Stream.concat(Stream.of(image), outcome.truth().stream())
                .map(layer -> layer.sample(points))
                .toArray(double[][]::new);
        return NdArray.stack(layers, layers.length, small.points(0), small.points(1))
                .squeezed();
    }

    Optional<ImageViewer.Picture> image(StudyTable.Entry entry) {
        return layer(entry, 0);
    }

    Optional<ImageViewer.Picture> truth(StudyTable.Entry entry) {
        return entry.facts().containsKey("relative_error") ? layer(entry, 1) : Optional.empty();
    }

    private Optional<ImageViewer.Picture> layer(StudyTable.Entry entry, int index) {
        if (entry.hasFailed()) {
            return Optional.empty();
        }
        NdArray all = stored.apply(entry.sweepCase());
        NdArray values = all.rank() == 2
                ? all
                : all.slice(new int[] {index, 0, 0}, new int[] {1, all.shape()[1], all.shape()[2]})
                        .squeezed();
        return Optional.of(new ImageViewer.Picture(values, axes(entry)));
    }

    /** Returns a shape that holds the picture of any case. */
    int[] largest(List<StudyTable.Entry> entries) {
        int[] largest = {2, 2};
        entries.stream()
                .flatMap(entry -> image(entry).stream())
                .forEach(picture -> Arrays.setAll(
                        largest,
                        axis -> Math.max(largest[axis], picture.values().shape()[axis])));
        return largest;
    }

    private static List<Axis> axes(StudyTable.Entry entry) {
        return Documents.list(entry.facts().get("axes")).stream()
                .map(Documents::list)
                .map(axis -> new Axis(
                        axis.get(0).toString(),
                        Documents.number(axis.get(1)),
                        Documents.number(axis.get(2)),
                        axis.size() > 3 ? Axis.End.of(axis.get(3)) : Axis.End.NONE))
                .toList();
    }
}
