package carleman.app.internal.job;

import carleman.app.Result;
import carleman.app.Settings;
import carleman.app.internal.config.Documents;
import carleman.solver.Convergence;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The parts of a result's summary that depend on the method. */
public sealed interface MethodDetails {
    /** Returns the fields of summary.json. */
    Map<String, Object> tree();

    /** Reads the details of a frame that was stored. */
    static MethodDetails ofStored(Map<String, Object> tree) {
        if (!tree.containsKey("attempts")) {
            return new None();
        }
        List<Attempted> attempts = Documents.list(tree.get("attempts")).stream()
                .map(Documents::map)
                .map(row -> new Attempted(
                        String.valueOf(row.get("remedy")),
                        String.valueOf(row.get("iteration")),
                        (int) Documents.number(row.get("iterations")),
                        (int) Documents.number(row.get("linear_steps")),
                        Documents.number(row.get("misfit")),
                        Documents.number(row.get("weight_lambda")),
                        Documents.number(row.get("contraction_factor")),
                        row.getOrDefault("trusted", false).equals(true)))
                .toList();

        return new Waves(
                Documents.number(tree.get("noise_level")),
                String.valueOf(tree.get("remedy")),
                Documents.number(tree.get("contraction_factor")),
                attempts,
                new Resolved(Documents.map(tree.get("resolved"))));
    }

    /** A linear method has no further details. */
    record None() implements MethodDetails {
        @Override
        public Map<String, Object> tree() {
            return Map.of();
        }
    }

    /**
     * The details of the Carleman method for waves.
     *
     * @param remedy the weight that a search found, or "none"
     */
    record Waves(
            double noiseLevel, String remedy, double contractionFactor, List<Attempted> attempts, Resolved resolved)
            implements MethodDetails {
        /**
         * Collects the details of a result.
         *
         * @param recordedNoise the noise level before any filter, or 0
         */
        public static Waves of(Result result, boolean isLinear, double recordedNoise) {
            List<Attempted> attempts = result.attempts().stream()
                    .map(attempt -> new Attempted(
                            attempt.remedy().isEmpty() ? "none" : attempt.remedy(),
                            attempt.convergence().status().name().toLowerCase(Locale.ROOT),
                            attempt.convergence().iterations(),
                            attempt.linearSteps(),
                            attempt.misfit(),
                            attempt.settings().weightLambda().orElseThrow(),
                            attempt.convergence().contractionFactor(),
                            attempt.trusted()))
                    .toList();
            String remedy = result.chosen().remedy();
            return new Waves(
                    Math.max(result.noiseLevel(), recordedNoise),
                    remedy.isEmpty() || !result.trusted() ? "none" : remedy,
                    result.chosen().convergence().contractionFactor(),
                    attempts,
                    Resolved.of(result.chosen().settings(), isLinear));
        }

        public List<Map<String, Object>> rows() {
            return attempts.stream().map(Attempted::row).toList();
        }

        @Override
        public Map<String, Object> tree() {
            return Documents.of(
                    "noise_level",
                    noiseLevel,
                    "remedy",
                    remedy,
                    "contraction_factor",
                    contractionFactor,
                    "attempts",
                    rows(),
                    "resolved",
                    resolved.keys());
        }
    }

    /** One attempt of the Carleman method, and how its iteration ended. */
    record Attempted(
            String remedy,
            String ending,
            int iterations,
            int linearSteps,
            double misfit,
            double lambda,
            double contractionFactor,
            boolean trusted) {
        Map<String, Object> row() {
            return Documents.of(
                    "remedy",
                    remedy,
                    "iteration",
                    ending,
                    "iterations",
                    iterations,
                    "linear_steps",
                    linearSteps,
                    "misfit",
                    misfit,
                    "trusted",
                    trusted,
                    "weight_lambda",
                    lambda,
                    "contraction_factor",
                    contractionFactor);
        }
    }

    /** The settings that were chosen for a frame, under the keys of a configuration that states them. */
    record Resolved(Map<String, Object> values) {
        /** A linear wave needs no weight, so its configuration states one only if the user did. */
        static Resolved of(Settings used, boolean isLinear) {
            Map<String, Object> keys = Documents.of(
                    "carleman.degree", used.degree().orElseThrow(),
                    "carleman.modes", used.modes().orElseThrow(),
                    "carleman.window", used.window().orElseThrow());
            double lambda = used.weightLambda().orElseThrow();
            if (lambda > 0) {
                keys.put(
                        "carleman.weight",
                        Documents.of("lambda", lambda, "eta", used.weightEta().orElseThrow()));
            } else if (!isLinear) {
                keys.put("carleman.weight", "flat");
            }
            used.clip().stream().filter(Double::isFinite).forEach(clip -> keys.put("carleman.clip", clip));
            return new Resolved(keys);
        }

        /** Returns a copy of the values. */
        public Map<String, Object> keys() {
            return Documents.map(values);
        }
    }

    /** The details of an elliptic problem. */
    record Elliptic(Convergence convergence, double noiseLevel) implements MethodDetails {
        @Override
        public Map<String, Object> tree() {
            return Documents.of(
                    "iteration",
                    convergence.status().name().toLowerCase(Locale.ROOT),
                    "contraction_factor",
                    convergence.contractionFactor(),
                    "noise_level",
                    noiseLevel);
        }
    }
}
