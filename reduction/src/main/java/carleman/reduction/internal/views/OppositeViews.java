package carleman.reduction.internal.views;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.PaddedDomain;
import carleman.forward.internal.sensors.Points;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.ChordKernels;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Taper;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * Predicts each trace from the sensors opposite it, without forming an image.
 *
 * <p>The wave starts at rest, so a source sends the same pulse both ways along any chord between two sensors, and the
 * two travel times add up to that of the chord. Summing the spectra D of all sensors over their chords, with the
 * weights of the Rayleigh–Sommerfeld integral, therefore gives a prediction B that is the complex conjugate of D. If
 * the sensors shift the phase by φ(ω), both D and B carry that shift, and Σ D B has the phase 2φ. A timing error adds a
 * slope to it.
 *
 * <p>The relation holds for wavelengths well below the size of the array. Chords are straight, also where the sound
 * speed varies.
 */
public final class OppositeViews {

    /**
     * The numbers of sensors, in 2-D and in 3-D, and of frequencies that keep one comparison below a tenth of a second.
     */
    private static final int MOST_SENSORS_2D = 400;

    private static final int MOST_SENSORS_3D = 1000;
    private static final int MOST_FREQUENCIES = 1024;

    /** Frequencies are used until this fraction of the norm remains, which is about what the ends of a record leak. */
    private static final double LEAKED = 2e-3;

    /** This fraction of the record is faded out, because its abrupt end would look like a wave in every trace. */
    private static final double FADED = 0.1;

    /** Chords that miss the sources are faded out over this fraction of the array's radius, about one Fresnel zone. */
    private static final double MARGIN = 0.3;

    /** The number of points at which the sound speed is read along a chord. */
    private static final int CHORD_POINTS = 64;

    private static final int BLOCK = ChordKernels.BLOCK;

    private final List<SensorLayout.Element> elements;
    private final double step;

    /** [sensor][frequency, real or imaginary part] */
    private final float[][] recorded;

    private final float[][] weights;
    private final double[][] times;

    /**
     * @param layout a layout that surrounds the sources
     * @param box the box that holds the sources
     */
    public OppositeViews(Traces traces, SensorLayout layout, Medium medium, Box box) {
        List<SensorLayout.Element> all = layout.elements();
        int stride = (all.size() - 1) / (box.dimension() == 2 ? MOST_SENSORS_2D : MOST_SENSORS_3D) + 1;
        elements = IntStream.iterate(0, i -> i < all.size(), i -> i + stride)
                .mapToObj(all::get)
                .toList();
        Fourier fourier = new Fourier(Fourier.fastLength(2.0 * traces.time().samples()));
        step = 2 * Math.PI / (fourier.size() * traces.time().step());
        int frequencies = (int) Math.min(
                Math.min(MOST_FREQUENCIES, fourier.size() / 2),
                PowerSpectrum.of(traces).bandwidth(LEAKED) / step + 2);
        recorded = spectra(traces, fourier, frequencies);
        double radius = SensorLayout.distances(traces.sensors(), box.center()).getAverage();
        double[] center = box.center();
        double reach = box.halfDiagonal();
        weights = Arrays.stream(ofChords(
                        (a, b) -> weight(a, b) * Taper.step(offset(a, b, center), reach + MARGIN * radius, reach)))
                .map(Tensors::floats)
                .toArray(float[][]::new);
        times = ofChords(travelTime(medium, PaddedDomain.extent(Grid.of(box, 2), traces.sensors())));
    }

    private float[][] spectra(Traces traces, Fourier fourier, int frequencies) {
        float[][] spectra = new float[elements.size()][2 * frequencies];
        int samples = traces.time().samples();
        double[] fade = new double[samples];
        Arrays.setAll(fade, t -> Taper.step(t, samples, (1 - FADED) * samples));
        double scale = 1 / (Frames.peak(traces) + Double.MIN_NORMAL);
        fourier.forwardRows(
                elements.size(),
                (s, row, at) -> System.arraycopy(
                        Tensors.multiply(traces.trace(elements.get(s).sensor()), fade), 0, row, at, samples),
                (s, spectrum, at) -> {
                    for (int i = 2; i < 2 * frequencies; i++) {
                        spectra[s][i] = (float) (scale * spectrum[at + i]);
                    }
                });
        return spectra;
    }

    private double[][] ofChords(ToDoubleBiFunction<SensorLayout.Element, SensorLayout.Element> value) {
        double[][] values = new double[elements.size()][elements.size()];
        IntStream.range(0, values.length).parallel().forEach(a -> {
            for (int b = 0; b < a; b++) {
                values[a][b] = value.applyAsDouble(elements.get(a), elements.get(b));
                values[b][a] = values[a][b];
            }
        });
        return values;
    }

    /** Returns the product of the obliquities at both ends of a chord, times the spreading along it. */
    private double weight(SensorLayout.Element a, SensorLayout.Element b) {
        double[] chord = Points.between(a.position(), b.position());
        double square = Points.dot(chord, chord);
        double area = Tensors.norm(elements.get(0).normal());
        double obliquity = -Points.dot(chord, a.normal()) * Points.dot(chord, b.normal()) / (square * area * area);
        return obliquity > 0
                ? obliquity * Math.sqrt(chord.length == 2 ? area / Math.sqrt(square) : area * area / square)
                : 0;
    }

    /** Returns the distance at which a chord passes a point. */
    private static double offset(SensorLayout.Element a, SensorLayout.Element b, double[] point) {
        double length = Double.MIN_NORMAL;
        double along = 0;
        double distance = 0;
        for (int axis = 0; axis < point.length; axis++) {
            double chord = b.position()[axis] - a.position()[axis];
            double toPoint = point[axis] - a.position()[axis];
            length += chord * chord;
            along += chord * toPoint;
            distance += toPoint * toPoint;
        }
        return Math.sqrt(Math.max(0, distance - along * along / length));
    }

    private static ToDoubleBiFunction<SensorLayout.Element, SensorLayout.Element> travelTime(
            Medium medium, Box extent) {
        if (medium.isUniform()) {
            return (a, b) -> Tensors.norm(Points.between(a.position(), b.position())) / medium.backgroundSpeed();
        }
        Grid grid = SensorLayout.usualPixels(extent);
        double[] speeds = medium.soundSpeed().sample(grid.coordinates());
        return (a, b) -> {
            double[] chord = Points.between(a.position(), b.position());
            double slowness = 0;
            for (int i = 0; i < CHORD_POINTS; i++) {
                int flat = 0;
                for (int axis = 0; axis < chord.length; axis++) {
                    double x = a.position()[axis] + chord[axis] * (i + 0.5) / CHORD_POINTS;
                    long index = Math.round((x - extent.axis(axis).low()) / grid.spacing(axis));
                    flat = flat * grid.points(axis) + (int) Math.max(0, Math.min(grid.points(axis) - 1, index));
                }
                slowness += 1 / speeds[flat];
            }
            return Tensors.norm(chord) * slowness / CHORD_POINTS;
        };
    }

    /** Returns the number of each trace that is compared, in the order of the surface's elements. */
    public int[] sensors() {
        return elements.stream().mapToInt(SensorLayout.Element::sensor).toArray();
    }

    /** Compares the views as if sound were faster than stated by a factor. */
    public CrossSpectrum compare(double factor) {
        return compare((a, b) -> times[a][b] / factor);
    }

    /** Compares the views as if each of the {@link #sensors} had recorded late by its own time. */
    public CrossSpectrum compare(double[] delays) {
        return compare((a, b) -> times[a][b] + delays[a] + delays[b]);
    }

    /** Compares the views as if the slowness in a ball were greater than stated by {@code slowness}. */
    public CrossSpectrum compare(double[] center, double radius, double slowness) {
        double[][] inside =
                ofChords((a, b) -> 2 * Math.sqrt(Math.max(0, radius * radius - Math.pow(offset(a, b, center), 2))));
        return compare((a, b) -> times[a][b] + slowness * inside[a][b]);
    }

    private interface ChordTime {
        double of(int a, int b);
    }

    private CrossSpectrum compare(ChordTime time) {
        int count = elements.size();
        int frequencies = recorded[0].length / 2;
        float[][] real = new float[frequencies][count];
        float[][] imaginary = new float[frequencies][count];
        List<float[]> blocks = IntStream.range(0, (count + BLOCK - 1) / BLOCK)
                .parallel()
                .mapToObj(block -> predicted(block * BLOCK, time))
                .toList();
        double[] norms = new double[frequencies];
        for (int k = 0; k < frequencies; k++) {
            double ofRecorded = 0;
            double ofPredicted = 0;
            for (int s = 0; s < count; s++) {
                float[] block = blocks.get(s / BLOCK);
                float x = block[2 * k * BLOCK + s % BLOCK];
                float y = block[(2 * k + 1) * BLOCK + s % BLOCK];
                float u = recorded[s][2 * k];
                float v = recorded[s][2 * k + 1];
                real[k][s] = x * u - y * v;
                imaginary[k][s] = x * v + y * u;
                ofRecorded += (double) u * u + (double) v * v;
                ofPredicted += (double) x * x + (double) y * y;
            }
            norms[k] = Math.sqrt(ofRecorded * ofPredicted);
        }
        return new CrossSpectrum(step, real, imaginary, norms);
    }

    /** Returns the predicted spectra of a block of sensors, as {@link ChordKernels} holds them. */
    private float[] predicted(int first, ChordTime time) {
        // The sum over the chords leaves this phase, by the method of stationary phase.
        double phase = -(elements.get(0).position().length - 1) * Math.PI / 4;
        float cos = (float) Math.cos(phase);
        float sin = (float) Math.sin(phase);
        float[] sums = new float[recorded[0].length * BLOCK];
        for (int from = 0; from < elements.size(); from++) {
            float[] factors = new float[4 * BLOCK];
            boolean isSeen = false;
            for (int i = 0; i < Math.min(BLOCK, elements.size() - first); i++) {
                float weight = weights[from][first + i];
                if (weight > 0) {
                    double angle = step * time.of(from, first + i);
                    factors[i] = weight * cos;
                    factors[BLOCK + i] = weight * sin;
                    factors[2 * BLOCK + i] = (float) Math.cos(angle);
                    factors[3 * BLOCK + i] = (float) Math.sin(angle);
                    isSeen = true;
                }
            }
            if (isSeen) {
                ChordKernels.FASTEST.forWork(7L * sums.length).addDelayed(recorded[from], factors, sums);
            }
        }
        return sums;
    }
}
