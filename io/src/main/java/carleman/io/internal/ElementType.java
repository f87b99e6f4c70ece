package carleman.io.internal;

import carleman.numerics.internal.Tensors;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/**
 * How a file stores one real number.
 *
 * @param kind as NumPy has it: f, i, u or b
 * @param width in bytes
 */
public record ElementType(char kind, int width, ByteOrder order) {
    /** The names that {@link #named} takes. */
    public static final List<String> NAMES = List.of(
            "int16", "uint16", "int8", "uint8", "int32", "uint32", "int64", "uint64", "float16", "float32", "float64");

    public static ElementType named(String name, ByteOrder order) {
        return new ElementType(name.charAt(0), Integer.parseInt(name.replaceAll("\\D", "")) / 8, order);
    }

    public String name() {
        return kind == 'b' ? "bool" : (kind == 'f' ? "float" : kind == 'i' ? "int" : "uint") + 8 * width;
    }

    /** Converts the next elements of a buffer. */
    void decode(ByteBuffer buffer, double[] values, int at, int count) {
        buffer.order(order);
        if (kind == 'f' && width == 8) {
            buffer.asDoubleBuffer().get(values, at, count);
        } else if (kind == 'f' && width == 4) {
            for (int i = 0, start = buffer.position(); i < count; i++) {
                values[at + i] = buffer.getFloat(start + 4 * i);
            }
        } else {
            for (int i = 0; i < count; i++) {
                values[at + i] =
                        kind != 'f' ? integer(buffer) : width == 2 ? half(buffer.getShort()) : extended(buffer);
            }
        }
    }

    /** Converts as many elements of a buffer as a shape has. */
    public NdArray decode(ByteBuffer buffer, int... shape) {
        double[] values = new double[Tensors.size(shape)];
        decode(buffer, values, 0, values.length);
        return new NdArray(shape, values);
    }

    private double integer(ByteBuffer buffer) {
        long value = width == 1
                ? buffer.get()
                : width == 2 ? buffer.getShort() : width == 4 ? buffer.getInt() : buffer.getLong();
        return value < 0 && kind != 'i' ? value + Math.scalb(1.0, 8 * width) : value;
    }

    private static double half(short bits) {
        int exponent = bits >> 10 & 31;
        int fraction = bits & 1023;
        double size = exponent == 31
                ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
                : Math.scalb((double) fraction + (exponent == 0 ? 0 : 1024), Math.max(1, exponent) - 25);
        return bits < 0 ? -size : size;
    }

    /** Decodes the 80-bit long double of x86. Other processors store another format under the same name. */
    private double extended(ByteBuffer buffer) {
        long first = buffer.getLong();
        long second = buffer.getLong();
        long significand = order.equals(ByteOrder.LITTLE_ENDIAN) ? first : second;
        short top = (short) (order.equals(ByteOrder.LITTLE_ENDIAN) ? second : first);
        int exponent = top & 0x7FFF;
        if (exponent == 0x7FFF || (exponent != 0 && significand >= 0)) {
            return Double.NaN;
        }
        return Math.scalb((double) (significand >>> 1), exponent - 16383 - 62) * (top < 0 ? -1 : 1);
    }
}
