package carleman.app.internal.report;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/** Encodes pictures as PNG. ImageIO would take longer to start than this takes to finish. */
final class Png {
    private Png() {}

    /** @param pixels RGB by rows from the top */
    static byte[] encode(int[] pixels, int width, double dpi) {
        int height = pixels.length / width;
        byte[] rows = new byte[height * (3 * width + 1)];
        for (int y = 0; y < height; y++) {
            row(pixels, y * width, width, rows, y * (3 * width + 1) + 1);
        }
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        deflater.setInput(rows);
        deflater.finish();
        byte[] packed = new byte[rows.length + rows.length / 100 + 100];
        int length = deflater.deflate(packed);
        deflater.end();
        ByteBuffer file = ByteBuffer.allocate(length + 78).putLong(0x89504E470D0A1A0AL);
        chunk(
                file,
                "IHDR",
                ByteBuffer.allocate(13)
                        .putInt(width)
                        .putInt(height)
                        .put((byte) 8)
                        .put((byte) 2)
                        .array(),
                13);
        int perMetre = (int) Math.round(dpi / FigureSize.METRES_PER_INCH);
        chunk(
                file,
                "pHYs",
                ByteBuffer.allocate(9)
                        .putInt(perMetre)
                        .putInt(perMetre)
                        .put((byte) 1)
                        .array(),
                9);
        chunk(file, "IDAT", packed, length);
        chunk(file, "IEND", packed, 0);
        return file.array();
    }

    private static void row(int[] pixels, int from, int width, byte[] rows, int to) {
        for (int x = 0; x < width; x++) {
            int color = pixels[from + x];
            rows[to + 3 * x] = (byte) (color >> 16);
            rows[to + 3 * x + 1] = (byte) (color >> 8);
            rows[to + 3 * x + 2] = (byte) color;
        }
    }

    private static void chunk(ByteBuffer file, String type, byte[] data, int length) {
        byte[] name = type.getBytes(StandardCharsets.US_ASCII);
        file.putInt(length).put(name).put(data, 0, length);
        CRC32 checksum = new CRC32();
        checksum.update(name);
        checksum.update(data, 0, length);
        file.putInt((int) checksum.getValue());
    }
}
