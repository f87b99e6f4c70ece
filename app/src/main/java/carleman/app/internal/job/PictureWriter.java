package carleman.app.internal.job;

import carleman.app.internal.report.HeatMap;
import carleman.app.internal.report.LinePlot;
import carleman.app.internal.report.PictureStyle;
import java.io.IOException;
import java.util.Map;

/** Writes pictures and plots in all formats of a style. Each method returns the PNG that a page shows. */
public record PictureWriter(PictureStyle style, Output output) {

    public byte[] write(String png, HeatMap map, int side) throws IOException {
        return write(style.files(png, map, side));
    }

    public byte[] write(String png, LinePlot plot) throws IOException {
        return write(style.files(png, plot));
    }

    private byte[] write(PictureStyle.Files files) throws IOException {
        for (Map.Entry<String, byte[]> file : files.contents().entrySet()) {
            output.write(file.getKey(), file.getValue());
        }
        return files.preview();
    }
}
