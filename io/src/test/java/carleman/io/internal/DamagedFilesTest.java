package carleman.io.internal;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.forward.Box;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.io.internal.scan.IpascWriter;
import carleman.io.internal.scan.Plane;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Truncated and altered copies of the HDF5 and MATLAB files that Carleman writes. */
class DamagedFilesTest {
    private static final NdArray IMAGE =
            new NdArray(new int[] {2, 5, 6}, new SplittableRandom(1).doubles(60).toArray());

    @TempDir
    Path folder;

    @Test
    void eachGivesArraysOrAClearErrorInLittleTimeAndMemory() throws Exception {
        List<Path> files = Stream.of("image.h5", "scan.hdf5", "image.mat", "compressed.mat")
                .map(folder::resolve)
                .toList();
        Map<String, NdArray> axes = Map.of("x", NdArray.vector(1, 2, 3, 4, 5, 6));
        Hdf5.write(files.get(0), Map.of("image", StoredArray.of(IMAGE)), axes);
        Traces traces = Traces.of(Sensors.ring(0.02, 6), new TimeAxis(9e-7, 10), IMAGE.values());
        double[] pair = {7e-7, 8e-7};
        new IpascWriter(Box.of(-1, 1, -1, 1), Plane.of(2), 1480, Optional.empty(), pair, pair, pair)
                .write(files.get(1), 2, frame -> traces);
        Matlab.write(files.get(2), Map.of("image", StoredArray.of(IMAGE)), axes);
        Files.write(files.get(3), compressed(Files.readAllBytes(files.get(2))));
        try (ArrayFile file = ArrayFile.open(files.get(3))) {
            assertThat(file.get("image").read().values()).isEqualTo(IMAGE.values());
        }

        assertThat(DamageTrials.refusedShare(400, files)).isBetween(0.4, 0.95);
    }

    /** Compresses each variable, as MATLAB's -v7 does. */
    private static byte[] compressed(byte[] plain) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.write(plain, 0, 128);
        for (int at = 128, length; at < plain.length; at += length) {
            length = 8 + ByteBuffer.wrap(plain).order(ByteOrder.LITTLE_ENDIAN).getInt(at + 4);
            ByteArrayOutputStream variable = new ByteArrayOutputStream();
            try (DeflaterOutputStream out = new DeflaterOutputStream(variable)) {
                out.write(plain, at, length);
            }
            file.write(ByteBuffer.allocate(8)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putInt(15)
                    .putInt(variable.size())
                    .array());
            variable.writeTo(file);
        }
        return file.toByteArray();
    }
}
