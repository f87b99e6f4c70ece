package carleman.app.internal.solve;

import carleman.app.internal.config.Documents;
import carleman.app.internal.job.PictureWriter;
import carleman.app.internal.report.Axis;
import carleman.app.internal.report.ColorMap;
import carleman.app.internal.report.Figure;
import carleman.app.internal.report.HeatMap;
import carleman.app.internal.report.LinePlot;
import carleman.app.internal.report.PictureStyle;
import carleman.io.internal.StoredArray;
import carleman.numerics.internal.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The picture files of a solved problem. They are drawn from its stored results alone, so that they can be drawn again
 * later.
 *
 * @param summary the fields of summary.json
 * @param solution the array of solution.npy, like the {@code error}
 */
public record SolvePictures(
        Map<String, Object> summary, List<Axis> axes, StoredArray solution, Optional<StoredArray> error) {
    private static final String CONVERGENCE = "convergence.png";

    static List<String> names(int unknowns, boolean hasTruth) {
        List<String> names = new ArrayList<>(List.of(CONVERGENCE));
        for (String stem : hasTruth ? List.of("image", "error") : List.of("image")) {
            IntStream.range(0, unknowns).forEach(c -> names.add(picture(stem, c)));
        }
        return names;
    }

    public List<String> names() {
        return names(count(), error.isPresent());
    }

    private static String picture(String stem, int unknown) {
        return stem + (unknown == 0 ? "" : "-" + (unknown + 1)) + ".png";
    }

    private int count() {
        return solution.images(axes.size());
    }

    /** Writes all pictures and the plot of the convergence, and returns the picture of the first unknown. */
    public Figure write(PictureWriter writer) throws IOException {
        PictureStyle style = writer.style();
        boolean trusted = "ok".equals(summary.get("status"));
        List<Figure> figures = new ArrayList<>();
        for (int c = 0; c < count(); c++) {
            String name = name(c);
            HeatMap map =
                    style.image(style.title("Solution " + name, trusted), name, solution.image(axes.size(), c), axes);
            figures.add(Figure.of(writer.write(picture("image", c), map, HeatMap.LARGE), "The computed " + name + "."));
            if (error.isPresent()) {
                writer.write(
                        picture("error", c),
                        PictureStyle.whole(
                                style.title("Error", true),
                                "error",
                                error.get().image(axes.size(), c),
                                axes,
                                ColorMap.SIGNED),
                        HeatMap.SMALL);
            }
        }
        writer.write(CONVERGENCE, convergence());
        return figures.get(0);
    }

    /** Earlier releases did not store the names of the unknowns. */
    private String name(int unknown) {
        List<Object> names = Documents.list(summary.get("unknowns"));
        return unknown < names.size() ? names.get(unknown).toString() : count() == 1 ? "u" : "u" + (unknown + 1);
    }

    LinePlot convergence() {
        return LinePlot.history(
                "Observed contraction factor " + Units.text(Documents.number(summary.get("contraction_factor")), 2),
                "relative change",
                Documents.list(summary.get("history")).stream()
                        .map(Documents::number)
                        .toList());
    }
}
