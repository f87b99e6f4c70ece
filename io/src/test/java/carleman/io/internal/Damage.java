package carleman.io.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Seeded damage to files. */
final class Damage {
    private Damage() {}

    /**
     * Writes damaged copies of some bytes to a file, and reads every array each time. That must succeed, or be refused
     * in words that name the file or its folder. Returns how often it was refused.
     */
    static int refusals(byte[] whole, Path file, Path opened, int trials) throws IOException {
        SplittableRandom random = new SplittableRandom(5);
        int refused = 0;
        for (int trial = 0; trial < trials * Integer.getInteger("trials", 1); trial++) {
            Files.write(file, damaged(whole, random));
            try (ArrayFile arrays = ArrayFile.open(opened)) {
                // A damaged shape may promise gigabytes of fill values, which are as slow as they are harmless.
                arrays.arrays().values().stream()
                        .filter(array ->
                                array.size() < 1e6 && !arrays.obstacles().containsKey(array.name()))
                        .forEach(StoredArray::read);
                refused += arrays.arrays().isEmpty() ? 1 : 0;
            } catch (IllegalArgumentException e) {
                assertThat(e).hasMessageContaining(file.getParent().toString()).hasMessageNotContaining("Exception");
                refused++;
            }
        }
        return refused / Integer.getInteger("trials", 1);
    }

    /** Truncates, or overwrites a few bytes or fields, mostly in the header. */
    static byte[] damaged(byte[] bytes, SplittableRandom random) {
        byte[] damaged = Arrays.copyOf(bytes, random.nextInt(4) == 0 ? random.nextInt(1, bytes.length) : bytes.length);
        for (int edit = random.nextInt(4); edit > 0; edit--) {
            int at = random.nextInt(random.nextBoolean() ? damaged.length : Math.min(220, damaged.length));
            if (random.nextInt(3) > 0 || at + 8 > damaged.length) {
                damaged[at] = (byte) (random.nextBoolean() ? random.nextInt(256) : '0' + random.nextInt(10));
            } else {
                // A size becomes huge or negative, or an address points to another part of the file.
                int[] values = {0, -1, Integer.MAX_VALUE, 1 << random.nextInt(32), random.nextInt(bytes.length) & -8};
                ByteBuffer.wrap(damaged)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putInt(at & -4, values[random.nextInt(values.length)]);
            }
        }
        return damaged;
    }
}
