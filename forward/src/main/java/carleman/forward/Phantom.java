package carleman.forward;

import java.util.ArrayList;
import java.util.List;

/**
 * Test objects, in 2-D and 3-D. Each is centred in its box and fits the largest ball inside it, with a margin.
 *
 * <p>Edges are smooth steps, (1 − tanh(distance / edge)) / 2, since no finite set of sensors resolves a jump.
 */
public enum Phantom {
    /** Four discs, or balls, of different sizes and heights. */
    DISCS {
        @Override
        double value(double x, double y, double z, double edge) {
            return ball(x - 0.30, y - 0.25, z, 0.27, edge)
                    + 0.6 * ball(x + 0.36, y - 0.18, z, 0.19, edge)
                    + 1.4 * ball(x + 0.15, y + 0.42, z, 0.12, edge)
                    + 0.8 * ball(x - 0.38, y + 0.38, z, 0.07, edge);
        }
    },
    /** Three Gaussians. They have no edges. */
    GAUSSIANS {
        @Override
        double value(double x, double y, double z, double edge) {
            return bump(x - 0.25, y - 0.15, z, 0.17)
                    + 0.7 * bump(x + 0.35, y - 0.25, z, 0.13)
                    + 1.2 * bump(x + 0.10, y + 0.38, z, 0.11);
        }
    },
    /** The head of Shepp and Logan ("The Fourier reconstruction of a head section"), with raised contrast. */
    SHEPP_LOGAN {
        @Override
        double value(double x, double y, double z, double edge) {
            double sum = 0;
            for (double[] e : HEAD) {
                double dx = x / HEAD_SIZE - e[4];
                double dy = y / HEAD_SIZE - e[5];
                double cos = Math.cos(Math.toRadians(e[6]));
                double sin = Math.sin(Math.toRadians(e[6]));
                double least = Math.min(e[1], e[2]) * HEAD_SIZE;
                double u = (cos * dx + sin * dy) / e[1];
                double v = (cos * dy - sin * dx) / e[2];
                sum += e[0] * ball(least * u, least * v, least * z / (HEAD_SIZE * e[3]), least, edge);
            }
            return sum;
        }
    },
    /** A tree of vessels that branches three times. */
    VESSELS {
        @Override
        double value(double x, double y, double z, double edge) {
            return tubes(TREE, x, y, z, edge);
        }
    },
    /** The letters "PAT", which also show whether a picture is mirrored. */
    LETTERS {
        @Override
        double value(double x, double y, double z, double edge) {
            return tubes(STROKES, x, y, z, edge);
        }
    };

    private static final double HEAD_SIZE = 0.88;

    /** Height, three semi-axes, centre and tilt in degrees. */
    private static final double[][] HEAD = {
        {1, 0.69, 0.92, 0.81, 0, 0, 0},
        {-0.8, 0.6624, 0.874, 0.78, 0, -0.0184, 0},
        {-0.2, 0.11, 0.31, 0.22, 0.22, 0, -18},
        {-0.2, 0.16, 0.41, 0.28, -0.22, 0, 18},
        {0.1, 0.21, 0.25, 0.41, 0, 0.35, 0},
        {0.1, 0.046, 0.046, 0.05, 0, 0.1, 0},
        {0.1, 0.046, 0.046, 0.05, 0, -0.1, 0},
        {0.1, 0.046, 0.023, 0.05, -0.08, -0.605, 0},
        {0.1, 0.023, 0.023, 0.02, 0, -0.606, 0},
        {0.1, 0.023, 0.046, 0.02, 0.06, -0.605, 0}
    };

    /** Tubes: the two ends in the plane z = 0, and the radius. */
    private static final double[][] STROKES = {
        {-0.62, -0.25, -0.62, 0.25, 0.04},
        {-0.62, 0.25, -0.44, 0.25, 0.04},
        {-0.44, 0.25, -0.35, 0.12, 0.04},
        {-0.35, 0.12, -0.44, -0.01, 0.04},
        {-0.44, -0.01, -0.62, -0.01, 0.04},
        {-0.24, -0.25, -0.02, 0.25, 0.04},
        {-0.02, 0.25, 0.20, -0.25, 0.04},
        {-0.15, -0.08, 0.11, -0.08, 0.04},
        {0.26, 0.25, 0.66, 0.25, 0.04},
        {0.46, 0.25, 0.46, -0.25, 0.04}
    };

    private static final double[][] TREE =
            branch(0.04, -0.72, 1.62, 0.46, 0.05, 3).toArray(double[][]::new);

    /** Returns the phantom with edges 0.02 of the box's smallest half-width wide, which 129 sensors a side resolve. */
    public ScalarField in(Box box) {
        return in(box, 0.01 * shortestSide(box));
    }

    /** Returns the phantom with edges of this width, in the units of the box. */
    public ScalarField in(Box box, double edge) {
        if (!(edge > 0)) {
            throw new IllegalArgumentException("the edge width must be positive, not " + edge);
        }
        double[] center = box.center();
        double unit = shortestSide(box) / 2;
        return ScalarField.of(p -> value(
                (p[0] - center[0]) / unit,
                (p[1] - center[1]) / unit,
                p.length == 3 ? (p[2] - center[2]) / unit : 0,
                edge / unit));
    }

    abstract double value(double x, double y, double z, double edge);

    private static double shortestSide(Box box) {
        return box.axes().stream().mapToDouble(Interval::length).min().orElseThrow();
    }

    private static double bump(double x, double y, double z, double width) {
        return Math.exp(-(x * x + y * y + z * z) / (width * width));
    }

    /** The second step mirrors the first, so that the profile has no cusp at the centre of a thin object. */
    private static double ball(double x, double y, double z, double radius, double edge) {
        double distance = Math.sqrt(x * x + y * y + z * z);
        if (distance - radius > 18 * edge) {
            return 0;
        }
        return 1 / (1 + Math.exp(2 * (distance - radius) / edge)) - 1 / (1 + Math.exp(2 * (distance + radius) / edge));
    }

    /** Joins the tubes by an 8-norm: smooth, unlike a maximum, and nearly level at the joints, unlike a sum. */
    private static double tubes(double[][] tubes, double x, double y, double z, double edge) {
        double sum = 0;
        for (double[] tube : tubes) {
            double dx = tube[2] - tube[0];
            double dy = tube[3] - tube[1];
            double along = Math.max(0, Math.min(1, ((x - tube[0]) * dx + (y - tube[1]) * dy) / (dx * dx + dy * dy)));
            double value = ball(x - tube[0] - along * dx, y - tube[1] - along * dy, z, tube[4], edge);
            double fourth = value * value * value * value;
            sum += fourth * fourth;
        }
        return Math.sqrt(Math.sqrt(Math.sqrt(sum)));
    }

    private static List<double[]> branch(double x, double y, double angle, double length, double radius, int forks) {
        double endX = x + length * Math.cos(angle);
        double endY = y + length * Math.sin(angle);
        List<double[]> tubes = new ArrayList<>();
        tubes.add(new double[] {x, y, endX, endY, radius});
        if (forks > 0) {
            tubes.addAll(branch(endX, endY, angle + 0.48, 0.80 * length, 0.76 * radius, forks - 1));
            tubes.addAll(branch(endX, endY, angle - 0.66, 0.70 * length, 0.70 * radius, forks - 1));
        }
        return tubes;
    }
}
