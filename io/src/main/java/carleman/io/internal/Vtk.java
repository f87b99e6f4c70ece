package carleman.io.internal;

import carleman.forward.Grid;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** VTK image data (.vti), which ParaView opens. */
public final class Vtk {
    private Vtk() {}

    /** Writes values in the order of an image's. They may be NaN. */
    public static void write(Path file, Grid grid, double[] volume) throws IOException {
        double[] values = new NdArray(grid.shape(), volume).transposed().values();
        ByteBuffer bytes =
                ByteBuffer.allocate(Math.toIntExact(8 + 4L * values.length)).order(ByteOrder.LITTLE_ENDIAN);
        bytes.putLong(4L * values.length);
        Arrays.stream(values).forEach(value -> bytes.putFloat((float) value));
        String extent = perAxis(a -> "0 " + (grid.points(a) - 1));
        Files.writeString(file, """
                <?xml version="1.0"?>
                <VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
                  <ImageData WholeExtent="%s" Origin="%s" Spacing="%s">
                    <Piece Extent="%s">
                      <PointData Scalars="p">
                        <DataArray type="Float32" Name="p" format="binary">%s</DataArray>
                      </PointData>
                    </Piece>
                  </ImageData>
                </VTKFile>
                """.formatted(
                        extent,
                        perAxis(a -> Double.toString(grid.box().axis(a).low())),
                        perAxis(a -> Double.toString(grid.spacing(a))),
                        extent,
                        Base64.getEncoder().encodeToString(bytes.array())));
    }

    private static String perAxis(IntFunction<String> text) {
        return IntStream.range(0, 3).mapToObj(text).collect(Collectors.joining(" "));
    }
}
