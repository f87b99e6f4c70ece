package carleman.app.internal.report;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Sides;
import carleman.io.internal.NdArray;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** The section {@code picture}: how the pictures and the plots of a result look, and in which formats they are written. */
public final class PictureStyle {
    /** The formats that can be written beside PNG. */
    private static final List<String> VECTOR_FORMATS = List.of("svg", "pdf");

    /**
     * The files of one picture or plot.
     *
     * @param contents by their names
     * @param preview the PNG for a page, which has the usual size
     */
    public record Files(Map<String, byte[]> contents, byte[] preview) {}

    private final ConfigValue section;
    private final DisplayWindow window;
    private final ColorMap colors;
    private final Annotations annotations;
    private final boolean titles;
    private final FigureSize size;
    private final List<String> formats;
    private final String probe;

    /** Reads the section, and refuses any mistake in it. */
    public PictureStyle(Configuration config) {
        section = config.get("picture");
        window = DisplayWindow.read(section);
        String map = section.get("colour_map").word("sequential", "signed", "grey", "gray", "hot");
        colors = ColorMap.valueOf(map.replace("gray", "grey").toUpperCase(Locale.ROOT));
        annotations = Annotations.read(section);
        titles = section.get("title").flag(true);
        size = FigureSize.read(section);
        formats = section.get("formats").optional().stream()
                .flatMap(value -> value.items().stream())
                .map(format -> format.word("png", "svg", "pdf"))
                .filter(VECTOR_FORMATS::contains)
                .distinct()
                .toList();
        probe = section.get("probe")
                .word(Stream.concat(Stream.of("auto", "none"), Sides.NAMES.stream())
                        .toArray(String[]::new));
    }

    /** Returns the names of all formats of a PNG file. */
    public Stream<String> names(String png) {
        return Stream.concat(Stream.of("png"), formats.stream()).map(format -> png.replaceFirst("png$", format));
    }

    /** Returns the axes of an image with the probe that the section states, if it does. */
    public List<Axis> oriented(List<Axis> axes) {
        if (Sides.NAMES.indexOf(probe) >= 2 * axes.size()) {
            throw section.get("probe")
                    .error(
                            "this image has only the axes x and y of its domain, however its picture labels them. Use one of those, such as y-.");
        }
        return probe.equals("auto")
                ? axes
                : Axis.withProbe(
                        axes, probe.equals("none") ? OptionalInt.empty() : OptionalInt.of(Sides.NAMES.indexOf(probe)));
    }

    /** Returns the index that the key {@code frame} or {@code sweep} chooses among some, if it is given. */
    public OptionalInt chosen(String key, int count) {
        ConfigValue index = section.get(key);
        if (index.isPresent() && index.integer(0) >= count) {
            throw index.error(
                    count == 0
                            ? "the result has no unmixed sweeps. Use picture.frame to choose an image."
                            : "the result has " + count + " " + key + (count == 1 ? "" : "s")
                                    + ", counted from 0. Choose at most " + (count - 1) + ", or remove this key.");
        }
        return index.isPresent() ? OptionalInt.of(index.integer(0)) : OptionalInt.empty();
    }

    /** Returns the title of a picture. The warning of an untrusted result is kept even where titles are left out. */
    public String title(String text, boolean trusted) {
        return ((titles ? text : "") + (trusted ? "" : " (NOT TRUSTED)")).strip();
    }

    public ColorMap colors() {
        return colors;
    }

    /**
     * Shows the main image of a result in the section's window and colours.
     *
     * @param values [x, y] or [x, y, z]
     */
    public HeatMap image(String title, String symbol, NdArray values, List<Axis> axes) {
        return window.heatMap(title, symbol, values, axes, colors);
    }

    /** Shows the whole range of another quantity, to which the section's window does not apply. */
    public static HeatMap whole(String title, String symbol, NdArray values, List<Axis> axes, ColorMap colors) {
        return DisplayWindow.WHOLE.heatMap(title, symbol, values, axes, colors);
    }

    /**
     * Draws a picture in all formats.
     *
     * @param side the usual length of the longer side of a single panel, in pixels
     */
    public Files files(String png, HeatMap map, int side) {
        return files(png, new HeatMapDrawing(map, side, annotations));
    }

    public Files files(String png, LinePlot plot) {
        return files(png, new Chart(plot, titles ? plot.title() : ""));
    }

    private Files files(String png, Drawing drawing) {
        byte[] preview = FigureSize.USUAL.png(drawing);
        Map<String, byte[]> contents = new LinkedHashMap<>();
        contents.put(png, size.equals(FigureSize.USUAL) ? preview : size.png(drawing));
        names(png)
                .skip(1)
                .forEach(name -> contents.put(name, name.endsWith("svg") ? size.svg(drawing) : size.pdf(drawing)));
        return new Files(contents, preview);
    }

    /** Returns the look with which a page's viewer starts. */
    Map<String, Object> tree() {
        Map<String, Object> tree = window.tree();
        tree.put("map", colors.name().toLowerCase(Locale.ROOT));
        return tree;
    }
}
