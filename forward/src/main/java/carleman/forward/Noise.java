package carleman.forward;

import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.random.RandomGenerator;

/** Seeded measurement noise. The same seed gives the same noise on every machine. */
public final class Noise {
    private final boolean additive;
    private final double level;
    private final long seed;

    private Noise(boolean additive, double level, long seed) {
        if (!(level >= 0) || !Double.isFinite(level)) {
            throw new IllegalArgumentException("the noise level must be finite and not negative, but is " + level);
        }
        this.additive = additive;
        this.level = level;
        this.seed = seed;
    }

    /** Returns the noise of Nguyen's paper: each datum times 1 + level × uniform(−1, 1). */
    public static Noise uniform(double level, long seed) {
        return new Noise(false, level, seed);
    }

    /** Returns additive Gaussian noise. The signal-to-noise ratio is in decibels, of the data's root mean square. */
    public static Noise gaussian(double snr, long seed) {
        return new Noise(true, Math.pow(10, -snr / 20), seed);
    }

    /** Returns noisy copies. The Dirichlet and the Neumann data each get the signal-to-noise ratio. */
    public CauchyData addTo(CauchyData data) {
        RandomGenerator random = new MersenneTwister(seed);
        double[][] f =
                IntStream.range(0, data.sides()).mapToObj(data::dirichlet).toArray(double[][]::new);
        double[][] g = IntStream.range(0, data.sides()).mapToObj(data::neumann).toArray(double[][]::new);
        return CauchyData.of(data.sensors(), data.time(), perturb(f, random), perturb(g, random));
    }

    /** Returns a noisy copy. */
    public Traces addTo(Traces traces) {
        List<double[]> noisy = addTo(Stream.concat(Stream.of(traces.values()), traces.normalDerivative().stream())
                .toList());
        Traces result = Traces.of(traces.sensors(), traces.time(), noisy.get(0));
        return noisy.size() == 1 ? result : result.withNormalDerivative(noisy.get(1));
    }

    /** Returns a noisy copy of either kind of frame. */
    public Measurement addTo(Measurement frame) {
        return frame instanceof CauchyData data ? addTo(data) : addTo((Traces) frame);
    }

    /** Returns noisy copies of arrays, each with independent noise at its own signal-to-noise ratio. */
    public List<double[]> addTo(List<double[]> signals) {
        RandomGenerator random = new MersenneTwister(seed);
        List<double[]> noisy = new ArrayList<>();
        for (double[] signal : signals) {
            noisy.add(perturb(new double[][] {signal}, random)[0]);
        }
        return noisy;
    }

    private double[][] perturb(double[][] parts, RandomGenerator random) {
        double factor = Tensors.normaliser(
                Arrays.stream(parts).mapToDouble(Tensors::maxAbs).max().orElse(0));
        double energy = Arrays.stream(parts)
                .mapToDouble(part -> Tensors.sumOfSquares(Tensors.scaled(factor, part)))
                .sum();
        double count = Arrays.stream(parts).mapToDouble(part -> part.length).sum();
        double deviation = level * Math.sqrt(energy / count) / factor;
        double[][] noisy = new double[parts.length][];
        for (int part = 0; part < parts.length; part++) {
            noisy[part] = parts[part].clone();
            for (int i = 0; i < noisy[part].length; i++) {
                noisy[part][i] += additive
                        ? deviation * random.nextGaussian()
                        : noisy[part][i] * level * (2 * random.nextDouble() - 1);
            }
        }
        return noisy;
    }
}
