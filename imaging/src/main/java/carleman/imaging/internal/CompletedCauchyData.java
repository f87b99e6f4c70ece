package carleman.imaging.internal;

import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.Traces;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.ResolutionPlan;
import carleman.reduction.internal.sensors.CauchySource;
import java.util.Optional;

/**
 * Cauchy data on a closed boundary, derived from a frame.
 *
 * @param source the data for the Carleman method to solve
 * @param known a part of p whose wave has been subtracted from those data, and which must be added to their solution
 * @param filling the measured pressure and the residual of the model, if gaps were filled
 */
public record CompletedCauchyData(
        CauchySource source, ResolutionPlan plan, Optional<ScalarField> known, Optional<Filling> filling) {
    /** The pressure at the real sensors, and its residual after subtracting the model that filled the gaps. */
    public record Filling(Traces measured, Traces residual) {}

    public static CompletedCauchyData of(Measurement data, ResolutionPlan plan) {
        return from(() -> data, plan);
    }

    public static CompletedCauchyData from(CauchySource source, ResolutionPlan plan) {
        return new CompletedCauchyData(source, plan, Optional.empty(), Optional.empty());
    }

    public Measurement data() {
        return source.data();
    }

    /** Returns the initial pressure, given the solution for {@link #data}. */
    public ScalarField pressure(CarlemanSolution solution) {
        return known.<ScalarField>map(
                        part -> at -> Tensors.sum(solution.pressure().sample(at), 1, part.sample(at)))
                .orElse(solution.pressure());
    }

    /** Returns the misfit to the frame, given the misfit of the solution to {@link #data}. */
    public DataMisfit dataMisfit(DataMisfit withData, Medium medium) {
        return filling.map(f -> withData.atSensors(f.measured, f.residual, plan.band(), medium))
                .orElse(withData);
    }
}
