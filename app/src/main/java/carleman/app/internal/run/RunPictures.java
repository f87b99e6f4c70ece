package carleman.app.internal.run;

import carleman.app.internal.config.Documents;
import carleman.app.internal.job.PictureWriter;
import carleman.app.internal.job.ResultSummary;
import carleman.app.internal.report.Axis;
import carleman.app.internal.report.Figure;
import carleman.app.internal.report.HeatMap;
import carleman.app.internal.report.PictureStyle;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import carleman.numerics.internal.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The picture files of a run. They are drawn from its stored results alone, so that they can be drawn again later.
 *
 * @param summary the fields of summary.json
 * @param arrays opens an array by the name of its file
 */
public record RunPictures(Map<String, Object> summary, List<Axis> axes, Function<String, StoredArray> arrays) {
    public static final String IMAGE = "image.png";

    /** Returns the names of the pictures of some absorbers. */
    static List<String> names(List<String> components, boolean hasBlood) {
        return Stream.concat(
                        hasBlood ? Stream.of("thb.png", "so2.png") : Stream.empty(),
                        components.stream().map(RunPictures::pictureOf))
                .toList();
    }

    /** Returns the names of the pictures of this run's image and absorbers. */
    public List<String> names() {
        return Stream.concat(Stream.of(IMAGE), names(components(), hasBlood()).stream())
                .toList();
    }

    private static String pictureOf(String component) {
        return "unmixed-" + component + ".png";
    }

    private List<Object> ofUnmixing(String field) {
        return Documents.list(Documents.map(summary.get("unmixing")).get(field));
    }

    private List<String> components() {
        return ofUnmixing("components").stream().map(Object::toString).toList();
    }

    private boolean hasBlood() {
        return components().containsAll(List.of("hbo2", "hb"));
    }

    /** Writes the picture of one frame, and returns it. */
    public Figure writeImage(PictureWriter writer) throws IOException {
        PictureStyle style = writer.style();
        List<Object> frames = Documents.list(summary.get("frames"));
        int position = chosen(style, "frame", "image.npy", 1);
        Map<String, Object> frame = frames.isEmpty() ? summary : Documents.map(frames.get(position));
        String quantity = Documents.map(summary.get("settings"))
                .getOrDefault(ResultSummary.QUANTITY, "p")
                .toString();
        String title = "Initial pressure" + quantity.substring(1)
                + (frames.isEmpty() ? "" : ", frame " + describe(frame, frames));
        HeatMap map = style.image(
                style.title(title, "ok".equals(frame.get("status"))),
                quantity.equals(ResultSummary.INTEGRAL) ? "∫p" : "p",
                values("image.npy", position),
                axes);
        return Figure.of(writer.write(IMAGE, map, HeatMap.LARGE), title + ".");
    }

    /** Returns the number of a frame, with its wavelength unless all frames have the same. */
    private static String describe(Map<String, Object> frame, List<Object> frames) {
        double wavelength = Documents.number(frame.get("wavelength"));
        boolean varies = frames.stream()
                .anyMatch(
                        other -> Math.abs(Documents.number(Documents.map(other).get("wavelength")) - wavelength) > 0);
        return frame.get("frame") + (varies ? " (" + Units.text(1e9 * wavelength, 6) + " nm)" : "");
    }

    /** Writes the pictures of the absorbers in one sweep, if the run has unmixed any, and returns them. */
    public List<Figure> writeAbsorbers(PictureWriter writer) throws IOException {
        List<String> components = components();
        if (components.isEmpty()) {
            writer.style().chosen("sweep", 0);
            return List.of();
        }
        int sweep = chosen(writer.style(), "sweep", "unmixed.npy", components.size());
        List<Figure> figures = new ArrayList<>();
        if (hasBlood()) {
            NdArray total = values("thb.npy", sweep);
            HeatMap map = HeatMap.ofRatio(
                    title(writer, "Oxygen saturation", sweep),
                    values("so2.npy", sweep),
                    total,
                    axes,
                    new Axis("sO₂", 0, 1));
            figures.add(Figure.of(writer.write("so2.png", map, HeatMap.SMALL), saturationCaption(sweep)));
            figures.add(Figure.of(
                    writeAmount(writer, "thb.png", title(writer, "Total haemoglobin", sweep), total),
                    "The sum of hbo2 and hb."));
        }
        for (int k = 0; k < components.size(); k++) {
            String name = components.get(k);
            figures.add(Figure.of(
                    writeAmount(
                            writer,
                            pictureOf(name),
                            title(writer, name, sweep),
                            values("unmixed.npy", sweep * components.size() + k)),
                    "The amount of " + name + ", in the unit of the image divided by that of the table."));
        }
        return figures;
    }

    /** Earlier releases did not store the status of each sweep, so theirs is that of the whole run. */
    private String title(PictureWriter writer, String quantity, int sweep) {
        List<Object> statuses = ofUnmixing("status");
        boolean isSeries = count("unmixed.npy") > components().size();
        return writer.style()
                .title(
                        quantity + (isSeries ? ", sweep " + sweep : ""),
                        "ok".equals(sweep < statuses.size() ? statuses.get(sweep) : summary.get("status")));
    }

    private String saturationCaption(int sweep) {
        List<Object> thresholds = ofUnmixing("thresholds");
        return "HbO₂ over total haemoglobin"
                + (axes.size() == 3 ? ", and in the projections where that total is greatest" : "")
                + ". Grey where the " + (summary.containsKey("fluence") ? "uncorrected " : "") + "total is "
                + (sweep < thresholds.size()
                        ? "below " + Units.text(100 * Documents.number(thresholds.get(sweep)), 2) + " % of its peak."
                        : "small.");
    }

    private byte[] writeAmount(PictureWriter writer, String png, String title, NdArray amount) throws IOException {
        return writer.write(
                png,
                PictureStyle.whole(title, "amount", amount, axes, writer.style().colors()),
                HeatMap.SMALL);
    }

    /**
     * Returns the frame or the sweep that a key chooses, or else the first that is not missing.
     *
     * @param maps the number of maps that each has in the file
     */
    private int chosen(PictureStyle style, String key, String file, int maps) {
        int count = count(file) / maps;
        return style.chosen(key, count)
                .orElseGet(() -> IntStream.range(0, count)
                        .filter(at -> !isMissing(file, at * maps))
                        .findFirst()
                        .orElse(0));
    }

    private int count(String file) {
        return arrays.apply(file).images(axes.size());
    }

    private boolean isMissing(String file, int index) {
        return Double.isNaN(values(file, index).values()[0]);
    }

    private NdArray values(String file, int index) {
        return arrays.apply(file).image(axes.size(), index);
    }
}
