package carleman.forward.internal;

import carleman.numerics.internal.Bessel;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.PackedMatrix;
import carleman.numerics.internal.PolarSpectrum;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The sums Σ p(x) Z₀(k|x − y|) over the nodes x of an image, at sensors y on a circle of radius R, for some Bessel
 * functions Z and wave numbers k. By Graf's addition theorem they separate by angular order:
 *
 * <pre>Σ_m Z_m(kR) e^(imφ) Σ p(x) J_m(k|x|) e^(−imθ).</pre>
 *
 * <p>The inner sum is a Fourier coefficient in angle of the {@link PolarSpectrum}. The cost therefore grows with the
 * nodes plus the sensors, and not with their product. The result is an array [wave, sensor]. Threads may share an
 * instance.
 */
final class CylinderWaves implements LinearOperator {
    /** Wave numbers are grouped by this many, and each group uses only the orders that its largest needs. */
    private static final int GROUP = 32;

    /** A wave number, which gives one wave with Z = J, or if it {@code isPair} a second one with Z = Y. */
    record Wavenumber(double k, boolean isPair) {
        /** Returns Z_0(kr), …, Z_(orders − 1)(kr) for each wave. */
        List<double[]> at(double r, int orders) {
            return isPair
                    ? List.of(Bessel.j(k * r, orders), Bessel.y(k * r, orders))
                    : List.of(Bessel.j(k * r, orders));
        }
    }

    /**
     * @param first the number of the first wave
     * @param sources the circle of each wave
     * @param gains [wave, order and cosine or sine]
     */
    private record Group(int first, List<PolarSpectrum.Circle> circles, Fourier fourier, int[] sources, Matrix gains) {}

    private final PolarSpectrum spectrum;
    private final List<Group> groups;
    private final int waves;
    private final int sensors;

    /** The values cos mφ and −sin mφ as [order and cosine or sine, sensor], and their transpose. */
    private final PackedMatrix analysis;

    private final PackedMatrix synthesis;

    /**
     * @param wavenumbers in ascending order. For a pair, the orders of the image must not exceed kR, since Y grows
     *     there.
     *
     */
    CylinderWaves(double[][] coordinates, Circle circle, List<Wavenumber> wavenumbers) {
        double reach = circle.reach(coordinates);
        double highest = wavenumbers.get(wavenumbers.size() - 1).k;
        spectrum = new PolarSpectrum(circle.relative(coordinates), highest);
        waves = count(wavenumbers);
        sensors = circle.angles().length;
        groups =
                IntStream.iterate(0, from -> from < wavenumbers.size(), from -> from + GROUP)
                        .boxed()
                        .toList()
                        .parallelStream()
                        .map(from -> group(
                                count(wavenumbers.subList(0, from)),
                                wavenumbers.subList(from, Math.min(wavenumbers.size(), from + GROUP)),
                                circle.radius(),
                                reach))
                        .toList();
        double[] angles = circle.angles();
        Matrix harmonics = Matrix.of(
                2 * orders(highest, reach),
                sensors,
                (row, s) -> Math.cos(Math.floorDiv(row, 2) * angles[s] + row % 2 * Math.PI / 2));
        analysis = new PackedMatrix(harmonics);
        synthesis = new PackedMatrix(harmonics.transposed());
    }

    /** Returns the number of waves. */
    static int count(List<Wavenumber> wavenumbers) {
        return wavenumbers.stream().mapToInt(each -> each.isPair ? 2 : 1).sum();
    }

    /** Returns the angular orders that an image has at a wave number. */
    static int orders(double k, double reach) {
        return (int) Bessel.orders(k * reach);
    }

    private Group group(int first, List<Wavenumber> wavenumbers, double radius, double reach) {
        int most = orders(wavenumbers.get(wavenumbers.size() - 1).k, reach);
        int angles = 2 * Fourier.fastLength(most);
        Matrix gains = Matrix.zero(count(wavenumbers), 2 * most);
        int[] sources = new int[gains.rows()];
        for (int circle = 0, wave = 0; circle < wavenumbers.size(); circle++) {
            Wavenumber own = wavenumbers.get(circle);
            for (double[] bessel : own.at(radius, orders(own.k, reach))) {
                // The coefficients of the Hartley transform differ from the inner sums by these signs.
                for (int i = 0; i < 2 * bessel.length; i++) {
                    gains.values()[wave * 2 * most + i] = (i % 8 < 4 ? 1 : -1) * bessel[i / 2];
                }
                sources[wave++] = circle;
            }
        }
        return new Group(
                first,
                wavenumbers.stream().map(own -> spectrum.circle(own.k, angles)).toList(),
                new Fourier(angles),
                sources,
                gains);
    }

    @Override
    public double[] apply(double[] image) {
        PolarSpectrum.Table table = spectrum.table(image);
        double[] sums = new double[waves * sensors];
        groups.parallelStream().forEach(group -> {
            int angles = group.fourier.size();
            double[] circles = new double[group.circles.size() * angles];
            for (int i = 0; i < group.circles.size(); i++) {
                spectrum.read(group.circles.get(i), table, circles, i * angles);
            }
            group.fourier.forward(circles);
            int width = group.gains.columns();
            double[] series = new double[group.gains.values().length];
            for (int wave = 0; wave < group.sources.length; wave++) {
                addProduct(
                        width,
                        2.0 / angles,
                        group.gains.values(),
                        wave * width,
                        circles,
                        group.sources[wave] * angles,
                        series,
                        wave * width);
                // Every order but the first stands for both m and −m.
                series[wave * width] /= 2;
            }
            synthesis.add(group.sources.length, sensors, width, series, 0, sums, group.first * sensors);
        });
        return sums;
    }

    @Override
    public double[] adjoint(double[] sums) {
        List<double[]> parts =
                groups.parallelStream().map(group -> onCircles(group, sums)).toList();
        PolarSpectrum.Table table = spectrum.emptyTable();
        for (int g = 0; g < groups.size(); g++) {
            List<PolarSpectrum.Circle> circles = groups.get(g).circles;
            for (int i = 0; i < circles.size(); i++) {
                spectrum.spread(
                        circles.get(i), table, parts.get(g), i * circles.get(i).angles());
            }
        }
        return spectrum.image(table);
    }

    private double[] onCircles(Group group, double[] sums) {
        int width = group.gains.columns();
        double[] series = new double[group.gains.values().length];
        analysis.add(group.sources.length, width, sensors, sums, group.first * sensors, series, 0);
        int angles = group.fourier.size();
        double[] circles = new double[group.circles.size() * angles];
        for (int wave = 0; wave < group.sources.length; wave++) {
            addProduct(
                    width,
                    1,
                    group.gains.values(),
                    wave * width,
                    series,
                    wave * width,
                    circles,
                    group.sources[wave] * angles);
        }
        group.fourier.inverse(circles);
        return circles;
    }

    private static void addProduct(
            int length, double factor, double[] x, int xAt, double[] y, int yAt, double[] sum, int at) {
        for (int i = 0; i < length; i++) {
            sum[at + i] += factor * x[xAt + i] * y[yAt + i];
        }
    }
}
