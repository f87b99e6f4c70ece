package carleman.numerics.internal;

/**
 * Fourier transforms of several complex lines at once, in plain Java. A batch is an array [point, real or imaginary
 * part, line] of {@link #LINES} lines, so that each vector lane can hold one line. No line affects another.
 *
 * <p>Stockham's algorithm makes one pass for each factor of the length, from one array to the other, and needs no
 * reordering. The inverse is the same transform with the real and the imaginary parts exchanged.
 */
class FourierKernels {
    static final int LINES = Kernels.ROW_MULTIPLE;

    /** The values of a batch for each point. */
    static final int POINT = 2 * LINES;

    static final double SINE_OF_THIRD = Math.sqrt(0.75);

    /** The roots of a length that needs every kind of pass. */
    private static final double[] TRIAL = roots(120);

    static final KernelSwitch<FourierKernels> FASTEST =
            new KernelSwitch<>(new FourierKernels(), FourierKernels.class, kernels -> {
                double[] batch = new double[TRIAL.length * LINES];
                kernels.combineHalves(16, TRIAL, 1, kernels.transform(TRIAL, batch, batch.clone(), true));
            });

    /** Returns the roots of unity of a length, as (cosine, sine) pairs. */
    static double[] roots(int length) {
        double[] roots = new double[2 * length];
        for (int k = 0; k < length; k++) {
            roots[2 * k] = Math.cos(2 * Math.PI * k / length);
            roots[2 * k + 1] = Math.sin(2 * Math.PI * k / length);
        }
        return roots;
    }

    /** Transforms a batch without any scaling, and returns the one of the two arrays that holds the result. */
    final double[] transform(double[] roots, double[] batch, double[] spare, boolean forward) {
        int re = forward ? 0 : LINES;
        double[] x = batch;
        double[] y = spare;
        for (int run = 1, left = roots.length / 2; left > 1; ) {
            int radix = left % 4 == 0 ? 4 : 2;
            while (left % radix != 0) {
                radix++;
            }
            left /= radix;
            switch (radix) {
                case 2 -> byTwo(left, run, roots, re, x, y);
                case 3 -> byThree(left, run, roots, re, x, y);
                case 4 -> byFour(left, run, roots, re, x, y);
                default -> byOdd(radix, left, run, roots, re, x, y);
            }
            run *= radix;
            double[] written = y;
            y = x;
            x = written;
        }
        return x;
    }

    /**
     * Splits the factor 2 off the length.
     *
     * @param groups the product of the factors that remain
     * @param run the product of the earlier factors, which is the number of consecutive points that are treated alike
     * @param re the offset of the real part within a point
     */
    void byTwo(int groups, int run, double[] roots, int re, double[] x, double[] y) {
        int im = LINES - re;
        int apart = groups * run * POINT;
        for (int point = 0; point < groups * run; point++) {
            int first = point - point % run;
            for (int from = point * POINT, end = from + LINES; from < end; from++) {
                int to = from + first * POINT;
                y[to + re] = x[from + re] + x[from + apart + re];
                y[to + im] = x[from + im] + x[from + apart + im];
                putTurned(
                        x[from + re] - x[from + apart + re],
                        x[from + im] - x[from + apart + im],
                        roots,
                        first,
                        y,
                        to + run * POINT,
                        re);
            }
        }
    }

    void byThree(int groups, int run, double[] roots, int re, double[] x, double[] y) {
        int im = LINES - re;
        int step = run * POINT;
        int apart = groups * step;
        for (int point = 0; point < groups * run; point++) {
            int first = point - point % run;
            for (int from = point * POINT, end = from + LINES; from < end; from++) {
                int to = from + 2 * first * POINT;
                double sumReal = x[from + apart + re] + x[from + 2 * apart + re];
                double sumImaginary = x[from + apart + im] + x[from + 2 * apart + im];
                y[to + re] = x[from + re] + sumReal;
                y[to + im] = x[from + im] + sumImaginary;
                double evenReal = x[from + re] - sumReal * 0.5;
                double evenImaginary = x[from + im] - sumImaginary * 0.5;
                double oddReal = (x[from + apart + im] - x[from + 2 * apart + im]) * SINE_OF_THIRD;
                double oddImaginary = (x[from + 2 * apart + re] - x[from + apart + re]) * SINE_OF_THIRD;
                putTurned(evenReal + oddReal, evenImaginary + oddImaginary, roots, first, y, to + step, re);
                putTurned(evenReal - oddReal, evenImaginary - oddImaginary, roots, 2 * first, y, to + 2 * step, re);
            }
        }
    }

    void byFour(int groups, int run, double[] roots, int re, double[] x, double[] y) {
        int im = LINES - re;
        int step = run * POINT;
        int apart = groups * step;
        for (int point = 0; point < groups * run; point++) {
            int first = point - point % run;
            for (int from = point * POINT, end = from + LINES; from < end; from++) {
                int to = from + 3 * first * POINT;
                double evenReal = x[from + re] + x[from + 2 * apart + re];
                double evenImaginary = x[from + im] + x[from + 2 * apart + im];
                double oddReal = x[from + apart + re] + x[from + 3 * apart + re];
                double oddImaginary = x[from + apart + im] + x[from + 3 * apart + im];
                y[to + re] = evenReal + oddReal;
                y[to + im] = evenImaginary + oddImaginary;
                putTurned(evenReal - oddReal, evenImaginary - oddImaginary, roots, 2 * first, y, to + 2 * step, re);
                evenReal = x[from + re] - x[from + 2 * apart + re];
                evenImaginary = x[from + im] - x[from + 2 * apart + im];
                oddReal = x[from + apart + im] - x[from + 3 * apart + im];
                oddImaginary = x[from + 3 * apart + re] - x[from + apart + re];
                putTurned(evenReal + oddReal, evenImaginary + oddImaginary, roots, first, y, to + step, re);
                putTurned(evenReal - oddReal, evenImaginary - oddImaginary, roots, 3 * first, y, to + 3 * step, re);
            }
        }
    }

    /** The outputs j and radix − j are found together, from the sums and differences of the inputs paired likewise. */
    void byOdd(int radix, int groups, int run, double[] roots, int re, double[] x, double[] y) {
        int im = LINES - re;
        int step = run * POINT;
        int apart = groups * step;
        for (int point = 0; point < groups * run; point++) {
            int first = point - point % run;
            for (int j = 0; 2 * j < radix; j++) {
                int mirror = j == 0 ? 0 : radix - j;
                for (int from = point * POINT, end = from + LINES; from < end; from++) {
                    double evenReal = x[from + re];
                    double evenImaginary = x[from + im];
                    double oddReal = 0;
                    double oddImaginary = 0;
                    for (int n = 1, root = j; 2 * n < radix; n++, root += root + j < radix ? j : j - radix) {
                        int low = from + n * apart;
                        int high = from + (radix - n) * apart;
                        double cos = roots[2 * root * groups * run];
                        double sin = roots[2 * root * groups * run + 1];
                        evenReal += (x[low + re] + x[high + re]) * cos;
                        evenImaginary += (x[low + im] + x[high + im]) * cos;
                        oddReal += (x[low + im] - x[high + im]) * sin;
                        oddImaginary += (x[high + re] - x[low + re]) * sin;
                    }
                    int to = from + (radix - 1) * first * POINT;
                    putTurned(evenReal + oddReal, evenImaginary + oddImaginary, roots, j * first, y, to + j * step, re);
                    putTurned(
                            evenReal - oddReal,
                            evenImaginary - oddImaginary,
                            roots,
                            mirror * first,
                            y,
                            to + mirror * step,
                            re);
                }
            }
        }
    }

    /** Stores a complex value times the conjugate of a root of unity. */
    private static void putTurned(double real, double imaginary, double[] roots, int root, double[] y, int at, int re) {
        y[at + re] = real * roots[2 * root] + imaginary * roots[2 * root + 1];
        y[at + LINES - re] = imaginary * roots[2 * root] - real * roots[2 * root + 1];
    }

    /**
     * Converts between the spectra of real lines and those of their even and odd samples, packed as complex lines of
     * half the length. For 0 &lt; k ≤ length / 2, with a = z_k and b the conjugate of z_(length − k), it sets
     *
     * <pre>a, b = scale ((a + b) ± t_k (a − b)).</pre>
     *
     * @param turns the t_k, as (real, imaginary) pairs
     */
    void combineHalves(int length, double[] turns, double scale, double[] batch) {
        for (int k = 1; k <= length / 2; k++) {
            for (int line = 0; line < LINES; line++) {
                int a = k * POINT + line;
                int b = (length - k) * POINT + line;
                double sumReal = batch[a] + batch[b];
                double sumImaginary = batch[a + LINES] - batch[b + LINES];
                double real = batch[a] - batch[b];
                double imaginary = batch[a + LINES] + batch[b + LINES];
                double turnedReal = turns[2 * k] * real - turns[2 * k + 1] * imaginary;
                double turnedImaginary = turns[2 * k] * imaginary + turns[2 * k + 1] * real;
                batch[a] = scale * (sumReal + turnedReal);
                batch[a + LINES] = scale * (sumImaginary + turnedImaginary);
                batch[b] = scale * (sumReal - turnedReal);
                batch[b + LINES] = scale * (turnedImaginary - sumImaginary);
            }
        }
    }
}
