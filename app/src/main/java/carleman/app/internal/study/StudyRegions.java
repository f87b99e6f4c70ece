package carleman.app.internal.study;

import carleman.app.internal.config.Documents;
import carleman.app.internal.job.CsvTable;
import carleman.app.internal.job.OutputFolder;
import carleman.app.internal.run.RegionCourse;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.util.AbstractList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The regions of all cases as one table. Its elements are the rows of each case, which are read on demand. */
final class StudyRegions extends AbstractList<List<Map<String, Object>>> {
    private final List<Sweep.Case> cases;
    private final CaseResults store;
    private final Set<String> columns = new LinkedHashSet<>();

    StudyRegions(List<Sweep.Case> cases, CaseResults store) {
        this.cases = cases;
        this.store = store;
        cases.forEach(c -> rows(c).forEach(row -> columns.addAll(row.keySet())));
    }

    private List<Map<String, Object>> rows(Sweep.Case c) {
        if (!c.config().get("regions").isPresent()) {
            return List.of();
        }
        return store.regions(c).stream()
                .map(own -> {
                    Map<String, Object> row = Documents.of("case", c.name());
                    row.putAll(c.values());
                    row.putAll(own);
                    return row;
                })
                .toList();
    }

    @Override
    public List<Map<String, Object>> get(int index) {
        return rows(cases.get(index));
    }

    @Override
    public int size() {
        return cases.size();
    }

    Set<String> columns() {
        return columns;
    }

    boolean hasRows() {
        return !columns.isEmpty();
    }

    void write(OutputFolder folder) throws IOException {
        try (Writer out = Files.newBufferedWriter(folder.file(RegionCourse.FILE))) {
            CsvTable table = new CsvTable(out, columns);
            for (List<Map<String, Object>> rows : this) {
                table.add(rows);
            }
        }
    }
}
