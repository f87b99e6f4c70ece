package carleman.forward;

import carleman.forward.Nonlinearity.Argument;
import carleman.forward.internal.KSpaceStepper;
import carleman.forward.internal.PowerLaw;
import carleman.forward.internal.SampledMedium;
import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A wave in any medium, held at the nodes. Under Westervelt's nonlinearity what is stepped is r = w − b w², with
 * b = β/ρc², and w is the root of that quadratic.
 */
final class NodalWave implements Wave {
    private final PeriodicGrid space;
    private final KSpaceStepper stepper;
    private final GridNonlinearity term;
    private final Optional<MemoryTerm> memory;
    private final double dt;
    private final double[] steepening;
    private final double[] pressure;
    private final double[] spectrum;
    private final double[] source;

    /** Δt², and 0 in a layer. */
    private final double[] sourceWeights;

    private boolean transformed = true;
    private double[] now;
    private double[] before;

    NodalWave(
            PeriodicGrid space,
            Medium medium,
            GridNonlinearity term,
            Optional<MemoryTerm> memory,
            double[] initial,
            double dt,
            boolean inLayer) {
        this.space = space;
        this.term = term;
        this.memory = memory;
        this.dt = dt;
        double[][] nodes = space.coordinates();
        Absorption absorption = medium.absorption();
        SampledMedium fluid = new SampledMedium(
                medium.backgroundSpeed(),
                medium.soundSpeed().sample(nodes),
                medium.density().sample(nodes),
                absorption.coefficient().sample(nodes),
                new PowerLaw(absorption.power(), absorption.referenceFrequency()));
        stepper = inLayer ? KSpaceStepper.inLayer(space, fluid, dt) : KSpaceStepper.periodic(space, fluid, dt);
        steepening = medium.bOverA().isPresent() ? medium.steepening().sample(nodes) : new double[0];
        spectrum = initial.clone();
        pressure = initial.clone();
        space.fourier().inverse(pressure);
        source = new double[term.isPresent() ? pressure.length : 0];
        sourceWeights =
                term.isPresent() ? Tensors.scaled(dt * dt, outside(space, inLayer ? KSpaceStepper.LAYER : 0)) : source;
        now = pressure.clone();
        before = new double[now.length];
        for (int i = 0; i < steepening.length; i++) {
            now[i] -= steepening[i] * pressure[i] * pressure[i];
        }
        if (term.uses(Argument.WT)) {
            Arrays.fill(term.field(Argument.WT), 0);
        }
    }

    /** Returns 1 at each node that lies outside a layer of this many cells, and 0 at the rest. */
    private static double[] outside(PeriodicGrid space, int layer) {
        return Tensors.outer(
                Arrays.stream(space.shape())
                        .mapToObj(n -> IntStream.range(0, n)
                                .mapToDouble(i -> Math.min(i, n - 1 - i) < layer ? 0 : 1)
                                .toArray())
                        .toArray(double[][]::new),
                (a, b) -> a * b);
    }

    @Override
    public void advance(int step) {
        if (term.isPresent()) {
            Arrays.fill(source, 0);
            term.load(spectrum());
            term.addTo(source, step * dt);
            memory.ifPresent(past -> past.advance(pressure, source));
            Tensors.multiply(source, sourceWeights);
        }
        double[] change = stepper.change(pressure, source, step == 0);
        KSpaceStepper.leap(now, before, change, step == 0);
        double[] next = before;
        before = now;
        now = next;
        System.arraycopy(now, 0, pressure, 0, now.length);
        for (int i = 0; i < steepening.length; i++) {
            pressure[i] = 2 * now[i] / (1 + Math.sqrt(1 - 4 * steepening[i] * now[i]));
        }
        if (term.uses(Argument.WT)) {
            rate(change, term.field(Argument.WT));
        }
        transformed = false;
        if (!(Tensors.norm(pressure) < LARGEST)) {
            throw new BlowUpException(step * dt, steepening.length > 0 && !term.isPresent());
        }
    }

    /** Writes w_t, by the backward difference of second order. */
    private void rate(double[] change, double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = (now[i] - before[i] + change[i] / 2) / dt;
        }
        for (int i = 0; i < steepening.length; i++) {
            values[i] /= 1 - 2 * steepening[i] * pressure[i];
        }
    }

    @Override
    public double[] spectrum() {
        if (!transformed) {
            System.arraycopy(pressure, 0, spectrum, 0, pressure.length);
            space.fourier().forward(spectrum);
            transformed = true;
        }
        return spectrum;
    }
}
