package carleman.app.internal.run;

import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.report.Axis;
import carleman.app.internal.report.ColorMap;
import carleman.app.internal.report.Figure;
import carleman.app.internal.report.HeatMap;
import carleman.app.internal.report.Panel;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.SpeedMap;
import carleman.io.internal.NdArray;
import java.util.Arrays;

/** Draws a map of the sound speed that a run found, and its uncertainty. */
record SpeedMapFigures(SpeedMap map, Experiment experiment) {

    /** One in this many diagonals of an undetermined part is left blank. */
    private static final int HATCH = 5;

    Figure speeds() {
        Grid grid = grid();
        double[] speeds = map.soundSpeed().sample(grid.coordinates());
        Axis scale = HeatMap.scale(unit(), ColorMap.SEQUENTIAL, speeds);
        double[] errors = map.uncertainty().sample(grid.coordinates());
        int stride = grid.points(1);
        Arrays.setAll(
                speeds,
                i -> errors[i] > map.uncertaintyLimit() && (i / stride + i % stride) % HATCH == 0
                        ? Double.NaN
                        : speeds[i]);
        return Figure.of(
                draw("Sound speed", speeds, scale),
                "The sound speed that was found. Hatching marks the parts that the data do not determine, where the uncertainty exceeds "
                        + experiment.units().speed(map.uncertaintyLimit(), 2) + ".");
    }

    Figure uncertainty() {
        return Figure.of(
                draw(
                        "Uncertainty of the sound speed",
                        map.uncertainty().sample(grid().coordinates()),
                        new Axis(unit(), 0, 2 * map.uncertaintyLimit())),
                "The standard deviation of the sound speed, averaged over an eighth of the body's width. The top of the scale means that the data say nothing.");
    }

    /** The pictures have their own pixels, so that the hatching does not depend on the image's. */
    private Grid grid() {
        return SensorLayout.usualPixels(experiment.pixels().box());
    }

    private String unit() {
        return experiment.units().si() ? "m/s" : "speed";
    }

    private byte[] draw(String title, double[] values, Axis scale) {
        return HeatMap.ofRatio(
                        title,
                        new NdArray(grid().shape(), values),
                        Panel.valuesOf(Image.sampling(map.share(), grid())),
                        experiment.axes(),
                        scale)
                .png(HeatMap.LARGE);
    }
}
