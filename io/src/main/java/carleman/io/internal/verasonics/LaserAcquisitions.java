package carleman.io.internal.verasonics;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Finds the acquisitions that recorded a pulse of the laser. Those are the ones whose event transmits nothing. */
final class LaserAcquisitions {
    private LaserAcquisitions() {}

    /** Returns them in the order of Receive. If there are none, it returns the first of each frame with a warning. */
    static List<Acquisition> of(Workspace workspace, List<Acquisition> all, Consumer<String> warnings) {
        Map<Integer, Boolean> receiveOnly = receiveOnlyEntries(workspace);
        Set<List<Integer>> places = all.stream()
                .filter(each -> receiveOnly.getOrDefault(each.entries().get(0), false))
                .map(Acquisition::place)
                .collect(Collectors.toSet());
        if (!places.isEmpty()) {
            return all.stream()
                    .filter(each -> receiveOnly.getOrDefault(each.entries().get(0), places.contains(each.place())))
                    .toList();
        }
        Acquisition first = all.stream()
                .min(Comparator.comparing((Acquisition each) ->
                                workspace.buffer(each.buffer()).isEmpty())
                        .thenComparing(Acquisition::buffer))
                .orElseThrow();
        List<Acquisition> chosen = like(all, List.of(first));
        if (!receiveOnly.isEmpty() || chosen.size() < all.size()) {
            warnings.accept((receiveOnly.isEmpty()
                            ? "The workspace lacks Event or TX, which show the laser's acquisitions"
                            : "Every acquisition of the workspace follows a transmit, as for an ultrasound image")
                    + ". " + first.name() + " was used. " + Verasonics.NAME_ENTRIES + ".");
        }
        return chosen;
    }

    /** Returns the acquisitions of all frames that lie where some examples do. */
    static List<Acquisition> like(List<Acquisition> all, List<Acquisition> examples) {
        Set<List<Integer>> places = examples.stream().map(Acquisition::place).collect(Collectors.toSet());
        return all.stream().filter(each -> places.contains(each.place())).toList();
    }

    /** Returns whether each entry of Receive is used without a transmit, as far as Event and TX show it. */
    private static Map<Integer, Boolean> receiveOnlyEntries(Workspace workspace) {
        Map<Integer, Optional<Boolean>> zeroTransmits = new HashMap<>(Map.of(0, Optional.of(true)));
        Map<Integer, Boolean> entries = new HashMap<>();
        for (int event = 1, count = workspace.count("Event"); event <= count; event++) {
            int entry = (int) workspace.number("Event(" + event + ").rcv", 0);
            if (entry > 0) {
                zeroTransmits
                        .computeIfAbsent(
                                (int) workspace.number("Event(" + event + ").tx", 0),
                                tx -> workspace
                                        .array("TX(" + tx + ").Apod")
                                        .map(weights -> Arrays.stream(
                                                        weights.read().values())
                                                .allMatch(weight -> weight == 0)))
                        .ifPresent(isZero -> entries.merge(entry, isZero, Boolean::logicalOr));
            }
        }
        return entries;
    }
}
