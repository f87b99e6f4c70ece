package carleman.app.internal.run;

import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.Region;
import carleman.app.internal.job.PictureWriter;
import carleman.app.internal.report.Figure;
import carleman.app.internal.report.LinePlot;
import carleman.app.internal.report.Page;
import carleman.app.internal.report.ResultPictures;
import carleman.forward.Image;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The part of a run's report that shows its regions and plots them against time. */
record RegionFigures(Experiment experiment, RegionTable table) {
    void addTo(Page page, PictureWriter writer, ResultPictures image) throws IOException {
        page.heading("Regions");
        List<Map<String, Object>> rows = table.rows();
        Map<String, Object> first = rows.get(0);
        List<Region> regions = experiment.analysis().regions();
        if (experiment.analysis().timePoints() > 1) {
            String main = RegionCourse.mainColumn(first.keySet());
            writer.write(RegionCourse.PLOT, RegionCourse.plot(rows, main));
            Stream.concat(
                            Stream.of(main, "thb"),
                            experiment.unmix().stream().flatMap(unmix -> unmix.components().stream()))
                    .filter(first::containsKey)
                    .distinct()
                    .forEach(column -> page.figure(
                            Figure.of(RegionCourse.plot(rows, column), "The column " + column + " of regions.csv.")));
            for (int r = 0; r < Math.min(regions.size(), LinePlot.MOST_CURVES) && first.containsKey("so2_low"); r++) {
                page.figure(range(r));
            }
        }
        page.records(rows.stream().map(RegionFigures::shortened).toList(), RegionCourse.FILE);
        for (int r = 0; r < Math.min(regions.size(), LinePlot.MOST_CURVES); r++) {
            Image mask = table.mask(r);
            page.figure(Figure.of(
                    image.withRegion(mask), "The outline of " + regions.get(r).name() + "."));
        }
        if (regions.size() > LinePlot.MOST_CURVES) {
            page.leftOut("the curves and the outlines of all but the first " + LinePlot.MOST_CURVES + " regions");
        }
    }

    private Figure range(int region) {
        List<RegionCourse> courses = Stream.of("so2", "so2_high", "so2_low")
                .map(column -> RegionCourse.of(table.rows(), column).get(region).named(column))
                .toList();
        String name = experiment.analysis().regions().get(region).name();
        return Figure.of(
                RegionCourse.plot(name, experiment.analysis().sweeps().noun(), "so2", courses),
                "The sO₂ of " + name + ", with the range that the light's uncertainty allows.");
    }

    /** Leaves out the single wavelengths, and a time that is not known, so that the table fits the page. */
    private static Map<String, Object> shortened(Map<String, Object> row) {
        Map<String, Object> shown = new LinkedHashMap<>(row);
        shown.keySet().removeIf(column -> column.matches("(image|corrected)_\\d.*|area|volume|(?!so2|image).*_std"));
        shown.remove("time", Double.NaN);
        return shown;
    }
}
