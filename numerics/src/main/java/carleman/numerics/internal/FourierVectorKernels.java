package carleman.numerics.internal;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The passes on the Vector API. They use no fused operations, so that they give the same bits as the plain ones. */
final class FourierVectorKernels extends FourierKernels {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    /** These helpers are a separate class, because the launcher prevents inlining of the kernel classes. */
    private static final class Lanes {
        static DoubleVector at(double[] values, int index) {
            return DoubleVector.fromArray(SPECIES, values, index);
        }

        static void putTurned(
                DoubleVector real, DoubleVector imaginary, double[] roots, int root, double[] y, int at, int re) {
            DoubleVector cos = DoubleVector.broadcast(SPECIES, roots[2 * root]);
            DoubleVector sin = DoubleVector.broadcast(SPECIES, roots[2 * root + 1]);
            real.mul(cos).add(imaginary.mul(sin)).intoArray(y, at + re);
            imaginary.mul(cos).sub(real.mul(sin)).intoArray(y, at + LINES - re);
        }
    }

    @Override
    void byTwo(int groups, int run, double[] roots, int re, double[] x, double[] y) {
        int im = LINES - re;
        int step = run * POINT;
        int apart = groups * step;
        for (int i = 0, first = 0; i < apart / 2; i += LANES) {
            first += i == (first + run) * LINES ? run : 0;
            int from = i + (i & -LINES);
            int to = from + first * POINT;
            DoubleVector r0 = Lanes.at(x, from + re);
            DoubleVector i0 = Lanes.at(x, from + im);
            DoubleVector r1 = Lanes.at(x, from + apart + re);
            DoubleVector i1 = Lanes.at(x, from + apart + im);
            r0.add(r1).intoArray(y, to + re);
            i0.add(i1).intoArray(y, to + im);
            Lanes.putTurned(r0.sub(r1), i0.sub(i1), roots, first, y, to + step, re);
        }
    }

    @Override
    void byThree(int groups, int run, double[] roots, int re, double[] x, double[] y) {
        int im = LINES - re;
        int step = run * POINT;
        int apart = groups * step;
        DoubleVector half = DoubleVector.broadcast(SPECIES, 0.5);
        DoubleVector sine = DoubleVector.broadcast(SPECIES, SINE_OF_THIRD);
        for (int i = 0, first = 0; i < apart / 2; i += LANES) {
            first += i == (first + run) * LINES ? run : 0;
            int from = i + (i & -LINES);
            int to = from + 2 * first * POINT;
            DoubleVector r0 = Lanes.at(x, from + re);
            DoubleVector i0 = Lanes.at(x, from + im);
            DoubleVector r1 = Lanes.at(x, from + apart + re);
            DoubleVector i1 = Lanes.at(x, from + apart + im);
            DoubleVector r2 = Lanes.at(x, from + 2 * apart + re);
            DoubleVector i2 = Lanes.at(x, from + 2 * apart + im);
            DoubleVector sumReal = r1.add(r2);
            DoubleVector sumImaginary = i1.add(i2);
            r0.add(sumReal).intoArray(y, to + re);
            i0.add(sumImaginary).intoArray(y, to + im);
            DoubleVector evenReal = r0.sub(sumReal.mul(half));
            DoubleVector evenImaginary = i0.sub(sumImaginary.mul(half));
            DoubleVector oddReal = i1.sub(i2).mul(sine);
            DoubleVector oddImaginary = r2.sub(r1).mul(sine);
            Lanes.putTurned(evenReal.add(oddReal), evenImaginary.add(oddImaginary), roots, first, y, to + step, re);
            Lanes.putTurned(
                    evenReal.sub(oddReal), evenImaginary.sub(oddImaginary), roots, 2 * first, y, to + 2 * step, re);
        }
    }

    @Override
    void byFour(int groups, int run, double[] roots, int re, double[] x, double[] y) {
        int im = LINES - re;
        int step = run * POINT;
        int apart = groups * step;
        for (int i = 0, first = 0; i < apart / 2; i += LANES) {
            first += i == (first + run) * LINES ? run : 0;
            int from = i + (i & -LINES);
            int to = from + 3 * first * POINT;
            DoubleVector r0 = Lanes.at(x, from + re);
            DoubleVector i0 = Lanes.at(x, from + im);
            DoubleVector r1 = Lanes.at(x, from + apart + re);
            DoubleVector i1 = Lanes.at(x, from + apart + im);
            DoubleVector r2 = Lanes.at(x, from + 2 * apart + re);
            DoubleVector i2 = Lanes.at(x, from + 2 * apart + im);
            DoubleVector r3 = Lanes.at(x, from + 3 * apart + re);
            DoubleVector i3 = Lanes.at(x, from + 3 * apart + im);
            DoubleVector evenReal = r0.add(r2);
            DoubleVector evenImaginary = i0.add(i2);
            DoubleVector oddReal = r1.add(r3);
            DoubleVector oddImaginary = i1.add(i3);
            evenReal.add(oddReal).intoArray(y, to + re);
            evenImaginary.add(oddImaginary).intoArray(y, to + im);
            Lanes.putTurned(
                    evenReal.sub(oddReal), evenImaginary.sub(oddImaginary), roots, 2 * first, y, to + 2 * step, re);
            evenReal = r0.sub(r2);
            evenImaginary = i0.sub(i2);
            oddReal = i1.sub(i3);
            oddImaginary = r3.sub(r1);
            Lanes.putTurned(evenReal.add(oddReal), evenImaginary.add(oddImaginary), roots, first, y, to + step, re);
            Lanes.putTurned(
                    evenReal.sub(oddReal), evenImaginary.sub(oddImaginary), roots, 3 * first, y, to + 3 * step, re);
        }
    }

    @Override
    void byOdd(int radix, int groups, int run, double[] roots, int re, double[] x, double[] y) {
        int im = LINES - re;
        int step = run * POINT;
        int apart = groups * step;
        for (int i = 0, first = 0; i < apart / 2; i += LANES) {
            first += i == (first + run) * LINES ? run : 0;
            int from = i + (i & -LINES);
            int to = from + (radix - 1) * first * POINT;
            for (int j = 0; 2 * j < radix; j++) {
                DoubleVector evenReal = Lanes.at(x, from + re);
                DoubleVector evenImaginary = Lanes.at(x, from + im);
                DoubleVector oddReal = DoubleVector.zero(SPECIES);
                DoubleVector oddImaginary = oddReal;
                for (int n = 1, root = j; 2 * n < radix; n++, root += root + j < radix ? j : j - radix) {
                    DoubleVector cos = DoubleVector.broadcast(SPECIES, roots[2 * root * groups * run]);
                    DoubleVector sin = DoubleVector.broadcast(SPECIES, roots[2 * root * groups * run + 1]);
                    DoubleVector r1 = Lanes.at(x, from + n * apart + re);
                    DoubleVector i1 = Lanes.at(x, from + n * apart + im);
                    DoubleVector r2 = Lanes.at(x, from + (radix - n) * apart + re);
                    DoubleVector i2 = Lanes.at(x, from + (radix - n) * apart + im);
                    evenReal = r1.add(r2).mul(cos).add(evenReal);
                    evenImaginary = i1.add(i2).mul(cos).add(evenImaginary);
                    oddReal = i1.sub(i2).mul(sin).add(oddReal);
                    oddImaginary = r2.sub(r1).mul(sin).add(oddImaginary);
                }
                int mirror = j == 0 ? 0 : radix - j;
                Lanes.putTurned(
                        evenReal.add(oddReal), evenImaginary.add(oddImaginary), roots, j * first, y, to + j * step, re);
                Lanes.putTurned(
                        evenReal.sub(oddReal),
                        evenImaginary.sub(oddImaginary),
                        roots,
                        mirror * first,
                        y,
                        to + mirror * step,
                        re);
            }
        }
    }

    @Override
    void combineHalves(int length, double[] turns, double scale, double[] batch) {
        DoubleVector factor = DoubleVector.broadcast(SPECIES, scale);
        for (int i = LINES; i < (length / 2 + 1) * LINES; i += LANES) {
            int k = i / LINES;
            int a = i + k * LINES;
            int b = a + (length - 2 * k) * POINT;
            DoubleVector cos = DoubleVector.broadcast(SPECIES, turns[2 * k]);
            DoubleVector sin = DoubleVector.broadcast(SPECIES, turns[2 * k + 1]);
            DoubleVector r0 = Lanes.at(batch, a);
            DoubleVector i0 = Lanes.at(batch, a + LINES);
            DoubleVector r1 = Lanes.at(batch, b);
            DoubleVector i1 = Lanes.at(batch, b + LINES);
            DoubleVector sumReal = r0.add(r1);
            DoubleVector sumImaginary = i0.sub(i1);
            DoubleVector real = r0.sub(r1);
            DoubleVector imaginary = i0.add(i1);
            DoubleVector turnedReal = real.mul(cos).sub(imaginary.mul(sin));
            DoubleVector turnedImaginary = imaginary.mul(cos).add(real.mul(sin));
            sumReal.add(turnedReal).mul(factor).intoArray(batch, a);
            sumImaginary.add(turnedImaginary).mul(factor).intoArray(batch, a + LINES);
            sumReal.sub(turnedReal).mul(factor).intoArray(batch, b);
            turnedImaginary.sub(sumImaginary).mul(factor).intoArray(batch, b + LINES);
        }
    }
}
