package carleman.forward;

import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.Taper;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * A source, and a grid that resolves it.
 *
 * @param collar the width of the margin outside the box over which the source is faded out, in case it has not vanished
 * @param band the wavenumber to which a sharp source is smoothed, or infinity
 * @param smoothedFraction the relative L² change that the smoothing makes
 */
record SampledSource(ScalarField field, Grid grid, double collar, double band, double smoothedFraction) {
    /** The fraction of a source's gradient that may lie near a grid's Nyquist frequency for it to count as resolved. */
    private static final double RESOLVED = 1e-3;

    /**
     * A source is treated as discontinuous if this fraction of its norm lies near the Nyquist frequency even on the
     * finest grid.
     */
    private static final double SHARP = 3e-3;

    /** The width of the collar, as a fraction of the half-width. */
    private static final double COLLAR = 0.25;

    /** A grid is refined until it has about this many cells across, in 2-D and in 3-D. */
    private static final int FINE_CELLS_2D = 160;

    private static final int FINE_CELLS_3D = 64;

    /** The fraction of the Nyquist frequency above which a wave counts as near it. */
    private static final double NEAR_NYQUIST = 0.85;

    static SampledSource exactly(Image image) {
        return new SampledSource(image, image.grid(), 0, Double.POSITIVE_INFINITY, 0);
    }

    static SampledSource resolve(ScalarField field, Grid nominal) {
        double collar = field instanceof Image ? 0 : COLLAR * nominal.box().halfWidth();
        double coarsest = nominal.smallestSpacing();
        // Whole factors keep the nominal points on the grid, so that the source is exact there. The cost of a finer
        // grid is the cube or the fourth power of the factor, so only a coarse one is refined far.
        double cells = 2 * nominal.box().halfWidth() / coarsest;
        int most = (int)
                (nominal.dimension() == 2
                        ? Math.max(2, Math.ceil(FINE_CELLS_2D / cells - 1e-9))
                        : Math.ceil(FINE_CELLS_3D / cells - 1e-9));
        double finest = coarsest / most;
        SampledSource probe =
                new SampledSource(field, Grid.withSpacing(nominal.box(), finest), collar, Double.POSITIVE_INFINITY, 0);
        Image.sampling(field, probe.grid);
        PeriodicGrid space = probe.tightGrid(1);
        double[] spectrum = probe.spectrum(space);
        double[] wavenumbers = space.symbol(k -> k);
        if (share(spectrum, wavenumbers, k -> nearNyquist(k, finest)) > SHARP) {
            double band = Math.PI / coarsest;
            double lost = share(spectrum, wavenumbers, k -> 1 - lowPass(k, band));
            // In 2-D a finer grid is cheap, and samples the jumps with less aliasing before they are smoothed.
            double spacing = nominal.dimension() == 2 ? coarsest / 2 : coarsest;
            return new SampledSource(field, Grid.withSpacing(nominal.box(), spacing), collar, band, lost);
        }
        // The gradient is tested too, because the Neumann data depend on it and it emphasises fine detail.
        double gradient = share(spectrum, wavenumbers, k -> k);
        DoubleUnaryOperator unresolved = h -> share(spectrum, wavenumbers, k -> k * nearNyquist(k, h)) / gradient;
        int factor = 1;
        while (factor < most && unresolved.applyAsDouble(coarsest / factor) > RESOLVED) {
            factor++;
        }
        return new SampledSource(
                field, Grid.withSpacing(nominal.box(), coarsest / factor), collar, Double.POSITIVE_INFINITY, 0);
    }

    /** Returns this source on a grid of half the spacing. */
    SampledSource refined() {
        return new SampledSource(
                field,
                Grid.of(
                        grid.box(),
                        Arrays.stream(grid.shape()).map(n -> 2 * n - 1).toArray()),
                collar,
                band,
                smoothedFraction);
    }

    /** Returns the field after any smoothing. */
    ScalarField smoothed() {
        if (!Double.isFinite(band)) {
            return field;
        }
        PeriodicGrid space = tightGrid(1);
        double[] values = spectrum(space);
        space.fourier().inverse(values);
        return image(space, values);
    }

    /** Returns values at the nodes as an image. */
    static Image image(PeriodicGrid space, double[] values) {
        List<Interval> axes = Arrays.stream(space.coordinates())
                .map(x -> new Interval(x[0], x[x.length - 1]))
                .toList();
        return Image.of(Grid.of(new Box(axes), space.shape()), values);
    }

    /** Returns the radius, about the box's centre, beyond which the source is zero. */
    double radius() {
        return grid.box().halfDiagonal() + Math.sqrt(grid.dimension()) * collar;
    }

    /** Returns the spectrum of the source on a periodic grid that holds the box and its collar. */
    double[] spectrum(PeriodicGrid space) {
        double[][] coordinates = space.coordinates();
        double[][] fades = new double[coordinates.length][];
        int[] first = new int[coordinates.length];
        int[] shape = new int[coordinates.length];
        int[] whole = new int[coordinates.length];
        for (int axis = 0; axis < coordinates.length; axis++) {
            Interval range = grid.box().axis(axis);
            double half = range.length() / 2;
            double slack = 1e-6 * space.spacing(axis);
            whole[axis] = coordinates[axis].length;
            coordinates[axis] = Arrays.stream(coordinates[axis])
                    .filter(x -> Math.abs(x - range.center()) <= half + collar + slack)
                    .toArray();
            fades[axis] = Arrays.stream(coordinates[axis])
                    .map(x -> collar == 0 ? 1 : Taper.step(Math.abs(x - range.center()), half + collar, half))
                    .toArray();
            first[axis] = (int) Math.rint(space.position(axis, coordinates[axis][0]));
            shape[axis] = coordinates[axis].length;
        }
        double[] values = field.sample(coordinates);
        double[] fade = Tensors.outer(fades, (a, b) -> a * b);
        // A formula need only make sense inside the box.
        Arrays.setAll(values, i -> Double.isFinite(values[i]) ? values[i] * fade[i] : 0);
        double[] spectrum = new double[space.size()];
        int line = shape[shape.length - 1];
        for (int from = 0; from < values.length; from += line) {
            int[] indices = Tensors.indices(from, shape);
            Arrays.setAll(indices, axis -> indices[axis] + first[axis]);
            System.arraycopy(values, from, spectrum, Tensors.flat(indices, whole), line);
        }
        space.fourier().forward(spectrum);
        if (Double.isFinite(band)) {
            PeriodicGrid.multiply(space.symbol(k -> lowPass(k, band)), spectrum, spectrum);
        }
        return spectrum;
    }

    /** Returns a periodic grid that holds the box, its collar and some more cells. */
    PeriodicGrid tightGrid(int spare) {
        double[] origin = new double[grid.dimension()];
        double[] spacing = new double[grid.dimension()];
        int[] shape = new int[grid.dimension()];
        for (int axis = 0; axis < shape.length; axis++) {
            spacing[axis] = grid.spacing(axis);
            double margin = Math.ceil(collar / spacing[axis]) + spare;
            origin[axis] = grid.box().axis(axis).low() - margin * spacing[axis];
            shape[axis] = Fourier.fastLength(grid.points(axis) + 2 * margin);
        }
        return new PeriodicGrid(origin, spacing, shape);
    }

    static double nearNyquist(double wavenumber, double spacing) {
        return wavenumber * spacing > NEAR_NYQUIST * Math.PI ? 1 : 0;
    }

    private static double lowPass(double wavenumber, double band) {
        return Taper.step(wavenumber, band, 0.5 * band);
    }

    /** Returns the relative norm of a spectrum after a filter. */
    private static double share(double[] spectrum, double[] wavenumbers, DoubleUnaryOperator filter) {
        double part = 0;
        double whole = Double.MIN_NORMAL;
        for (int i = 0; i < wavenumbers.length; i++) {
            double power = spectrum[2 * i] * spectrum[2 * i] + spectrum[2 * i + 1] * spectrum[2 * i + 1];
            double gain = filter.applyAsDouble(wavenumbers[i]);
            part += gain * gain * power;
            whole += power;
        }
        return Math.sqrt(part / whole);
    }
}
