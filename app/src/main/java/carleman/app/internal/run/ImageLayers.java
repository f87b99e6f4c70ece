package carleman.app.internal.run;

import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.Illumination;
import carleman.app.internal.experiment.SweepTable;
import carleman.app.internal.job.OutputFolder;
import carleman.app.internal.job.ResultSummary;
import carleman.app.internal.report.ImageViewer;
import carleman.app.internal.report.PictureStyle;
import carleman.app.internal.report.ResultPictures;
import carleman.forward.Image;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Builds the layers of the report's image viewer from the files of a run. The sliders select the sweep and the
 * wavelength.
 */
final class ImageLayers {
    private static final List<Integer> BOTH = List.of(0, 1);

    private final Experiment experiment;
    private final OutputFolder folder;

    private final SweepTable sweeps;
    private final List<ImageViewer.Layer> maps = new ArrayList<>();

    ImageLayers(Experiment experiment, OutputFolder folder) {
        this.experiment = experiment;
        this.folder = folder;
        sweeps = experiment.analysis().sweeps();
    }

    /** Adds the maps of a file that has one for each time point, or one for each time point and name. */
    void addOfSweeps(String file, ImageViewer.Role role, List<String> names) {
        ImageStack stack = new ImageStack(folder, file, experiment.pixels());
        for (int i = 0; i < names.size(); i++) {
            int inner = i;
            maps.add(new ImageViewer.Layer(
                    names.get(i),
                    role,
                    List.of(0),
                    view -> picture(stack.values(timePoint(view) * names.size() + inner))));
        }
    }

    /** Adds the array of a name, which has a map for each time point and wavelength. */
    void addOfFrames(String name) {
        ImageStack stack = new ImageStack(folder, name + ".npy", experiment.pixels());
        maps.add(new ImageViewer.Layer(
                name,
                ImageViewer.Role.OTHER,
                BOTH,
                view -> picture(stack.values(timePoint(view) * sweeps.length() + view[1]))));
    }

    private int timePoint(int[] view) {
        return view[0] / experiment.analysis().averaged();
    }

    void add(String name, Image map) {
        maps.add(new ImageViewer.Layer(name, ImageViewer.Role.OTHER, List.of(), view -> picture(map)));
    }

    /**
     * @param first the pictures of the first frame, whose image is in memory
     * @param unit the unit of the images in brackets after a space, or empty
     */
    ImageViewer viewer(ResultPictures first, String unit, List<ResultSummary> frames, PictureStyle style) {
        ImageStack stack = new ImageStack(folder, "image.npy", experiment.pixels());
        List<ImageViewer.Layer> layers = new ArrayList<>();
        layers.add(new ImageViewer.Layer(
                first.symbol() + unit,
                ImageViewer.Role.MAIN,
                BOTH,
                view -> frames.size() == 1 ? picture(first.image()) : picture(stack.values(position(view)))));
        if (first.truth().isPresent()) {
            boolean varies = IntStream.range(0, frames.size())
                    .anyMatch(at -> !experiment.truth(at).equals(first.truth()));
            layers.add(new ImageViewer.Layer(
                    "truth" + unit,
                    ImageViewer.Role.REFERENCE,
                    varies ? BOTH : List.of(),
                    view -> experiment.truth(position(view)).flatMap(this::picture)));
        }
        layers.addAll(maps);
        return new ImageViewer(
                ImageViewer.Kind.FRAMES,
                sliders(),
                layers,
                experiment.pixels().shape(),
                view -> new ImageViewer.Caption(
                        frames.size() == 1 ? "" : caption(number(position(view)), frames.get(position(view))),
                        frames.get(position(view)).trusted()),
                experiment.pixels().dimension() == 3 ? first.through() : new int[0],
                Optional.of(style));
    }

    private int position(int[] view) {
        return sweeps.positions()[view[0]][view[1]];
    }

    private int number(int position) {
        return experiment.frames().get(position);
    }

    private String caption(int frame, ResultSummary facts) {
        return "Frame " + experiment.illumination().describe(frame)
                + (facts.trusted() ? "" : facts.hasImage() ? ", NOT TO BE TRUSTED" : ", NOT RECONSTRUCTED")
                + (facts.figures().isEmpty() ? "." : ": " + facts.figures() + ".");
    }

    private List<ImageViewer.Slider> sliders() {
        Illumination light = experiment.illumination();
        boolean isSpectral = sweeps.length() > 1;
        return List.of(
                slider(
                        isSpectral ? "Sweep" : "Frame",
                        Arrays.stream(sweeps.numbers()).asDoubleStream()),
                slider(
                        isSpectral ? "Wavelength (nm)" : "Wavelength",
                        Arrays.stream(sweeps.positions()[0])
                                .mapToDouble(
                                        at -> 1e9 * light.wavelength(number(at)).orElse(Double.NaN))));
    }

    private static ImageViewer.Slider slider(String name, DoubleStream values) {
        List<Double> places = values.boxed().toList();
        return new ImageViewer.Slider(
                name, places.stream().map(place -> Units.text(place, 6)).toList(), places);
    }

    private Optional<ImageViewer.Picture> picture(Image image) {
        return Optional.of(ImageViewer.Picture.of(image, experiment.axes()));
    }

    private Optional<ImageViewer.Picture> picture(NdArray values) {
        return Optional.of(new ImageViewer.Picture(values, experiment.axes()));
    }
}
