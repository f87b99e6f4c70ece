package carleman.app.internal.study;

import carleman.app.internal.config.Documents;
import carleman.app.internal.job.CaseStore;
import carleman.app.internal.job.ImageResult;
import carleman.io.internal.NdArray;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The finished cases of a study. They are in the store of its folder or, without a folder, in memory. */
final class CaseResults {
    /** The fields that a stored case has beside its summary: its rows of regions, and which run its folder holds. */
    private static final String REGIONS = "regions";

    private static final String RUN = "run";

    private final Optional<CaseStore> store;
    private final CaseRuns runs;
    private final Map<Integer, String> keys = new HashMap<>();
    private final Map<Integer, Map<String, Object>> inMemory = new HashMap<>();

    CaseResults(Optional<Path> folder, CaseRuns runs) {
        store = folder.map(CaseStore::new);
        this.runs = runs;
    }

    /** Two files with the same content have their own folders, so the name of a folder is part of its case's key. So is the look of the pictures in it. */
    private String key(Sweep.Case c) {
        return keys.computeIfAbsent(
                c.number(),
                number -> store.orElseThrow().key(c.config())
                        + (runs.areKept() ? "-" + Integer.toUnsignedString((c.name() + look(c)).hashCode()) : ""));
    }

    private static String look(Sweep.Case c) {
        return c.config().tree().getOrDefault("picture", "").toString();
    }

    private Optional<Map<String, Object>> stored(Sweep.Case c) {
        return store.isPresent()
                ? store.get().facts(key(c))
                : Optional.ofNullable(inMemory.get(c.number())).map(Documents::map);
    }

    /** Returns the summary of a case, if it has one and its folder still holds the same run. */
    Optional<Map<String, Object>> facts(Sweep.Case c) {
        Optional<Map<String, Object>> facts = stored(c)
                .filter(all -> !all.containsKey(RUN) || runs.fingerprint(c).equals(all.get(RUN)));
        facts.ifPresent(all -> all.remove(REGIONS));
        return facts;
    }

    /** Returns the rows that a case adds to regions.csv. */
    List<Map<String, Object>> regions(Sweep.Case c) {
        return Documents.list(stored(c).map(all -> all.get(REGIONS)).orElse(List.of())).stream()
                .map(Documents::map)
                .toList();
    }

    /** Returns the pictures of a case in the store. */
    NdArray thumbnails(Sweep.Case c) {
        return store.orElseThrow().array(key(c));
    }

    void putResult(Sweep.Case c, ImageResult result, List<Map<String, Object>> regions) throws IOException {
        Map<String, Object> facts = result.facts().tree();
        facts.put(
                "axes",
                result.axes().stream()
                        .map(a ->
                                List.of(a.label(), a.low(), a.high(), a.probe().word()))
                        .toList());
        if (!regions.isEmpty()) {
            facts.put(REGIONS, regions);
        }
        if (runs.areKept()) {
            facts.put(RUN, runs.fingerprint(c));
        }
        put(c, facts, Thumbnails.of(result));
    }

    void putFailure(Sweep.Case c, String message) throws IOException {
        put(c, Documents.of("status", "failed", "warnings", List.of(message)), NdArray.vector(0));
    }

    private void put(Sweep.Case c, Map<String, Object> facts, NdArray thumbnails) throws IOException {
        if (store.isPresent()) {
            store.get().put(key(c), facts, thumbnails);
        } else {
            inMemory.put(c.number(), facts);
        }
    }

    /** Returns notes on the cases that must be recomputed although an earlier release has stored them. */
    List<String> storedEarlier(List<Sweep.Case> wanted) {
        return store.map(stored -> stored.storedByEarlierReleases(
                        wanted.stream()
                                .filter(c -> facts(c).isEmpty())
                                .map(Sweep.Case::config)
                                .toList(),
                        Stream::of,
                        "cases"))
                .orElse(List.of());
    }
}
