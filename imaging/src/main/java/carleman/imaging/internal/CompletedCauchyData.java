package carleman.imaging.internal;

import carleman.forward.CauchyData;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.Traces;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.ResolutionPlan;
import java.util.Optional;

/**
 * Cauchy data all around the object, made from a frame.
 *
 * @param data for the Carleman method to solve
 * @param known the part of p whose wave has been taken out of {@code data}, and is to be added to their solution
 * @param filling what completed the data, if anything did
 */
public record CompletedCauchyData(
        CauchyData data, ResolutionPlan plan, Optional<ScalarField> known, Optional<Filling> filling) {
    /** The pressure at the real sensors, and what the model that filled the gaps misses of it. */
    public record Filling(Traces measured, Traces residual) {}

    public static CompletedCauchyData of(CauchyData data, ResolutionPlan plan) {
        return new CompletedCauchyData(data, plan, Optional.empty(), Optional.empty());
    }

    /** Returns the initial pressure, given the solution for {@link #data}. */
    public ScalarField pressure(CarlemanSolution solution) {
        return known.<ScalarField>map(
                        part -> at -> Tensors.sum(solution.pressure().sample(at), 1, part.sample(at)))
                .orElse(solution.pressure());
    }

    /** Returns the agreement with the frame, given that of the solution with {@link #data}. */
    public DataMisfit agreement(DataMisfit withData, Medium medium) {
        return filling.map(f -> withData.atSensors(f.measured, f.residual, plan.band(), medium))
                .orElse(withData);
    }
}
