package carleman.app.internal.study;

import carleman.app.internal.job.CaseStore;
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
    private final Optional<CaseStore> store;
    private final Map<Integer, String> keys = new HashMap<>();
    private final Map<Integer, Map<String, Object>> inMemory = new HashMap<>();

    CaseResults(Optional<Path> folder) {
        store = folder.map(CaseStore::new);
    }

    private String key(Sweep.Case c) {
        return keys.computeIfAbsent(c.number(), number -> store.orElseThrow().key(c.config()));
    }

    /** Returns the summary of a case, if it has one. */
    Optional<Map<String, Object>> facts(Sweep.Case c) {
        return store.isPresent() ? store.get().facts(key(c)) : Optional.ofNullable(inMemory.get(c.number()));
    }

    /** Returns the pictures of a case in the store. */
    NdArray thumbnails(Sweep.Case c) {
        return store.orElseThrow().array(key(c));
    }

    void put(Sweep.Case c, Map<String, Object> facts, NdArray thumbnails) throws IOException {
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
