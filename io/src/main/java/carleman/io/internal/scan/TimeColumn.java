package carleman.io.internal.scan;

import carleman.io.internal.TimeBase;
import carleman.numerics.internal.Units;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** Compares a table's column of times with the sampling that the user has stated. */
record TimeColumn(TimeBase timeBase, Path file, ScanRequest request, TraceArray traces) {
    /** Times that start more than this many record lengths from zero are taken to be times of day. */
    private static final double FARTHEST = 1000;

    /** Rates that differ by less than this share are the same. */
    private static final double SAME = 2e-3;

    /** Returns whether the column runs along the traces, and steps as their sampling does. */
    boolean matches() {
        return traces.axes().roles().indexOf("time") == timeBase.axis()
                && Math.abs(traces.time().step() / timeBase.step() / unit() - 1) <= SAME;
    }

    /** Times without a unit may be in any of those that differ by a factor of 1000. */
    private double unit() {
        return timeBase.hasUnit()
                ? 1
                : Math.pow(1000, Math.rint(Math.log10(traces.time().step() / timeBase.step()) / 3));
    }

    /** Returns the time of the first sample that is used, and reports any inconsistency to {@code warnings}. */
    double start(Consumer<String> warnings) {
        List<String> roles = traces.axes().roles();
        if (roles.indexOf("time") != timeBase.axis()) {
            throw ScanPart.AXES.refuse("the times in " + file + " run along axis " + timeBase.axis()
                    + ", counted from 0. Name that one time, or remove this.");
        }
        boolean stated = request.rate().isPresent() || request.duration().isPresent();
        if (timeBase.irregular() > 0) {
            String problem = "The times in " + file + " are uneven, first at sample " + timeBase.irregular() + ".";
            if (!stated) {
                throw ScanPart.FILE.refuse(
                        problem
                                + " Restore the missing rows or, if the times are only rounded, give the sampling rate.",
                        ScanPart.RATE);
            }
            warnings.accept(problem + " The samples were taken to be even. Check that no rows are missing.");
        }
        double step = traces.time().step();
        if (!matches()) {
            Units units = new Units(timeBase.hasUnit());
            warnings.accept("The times in " + file + " are " + units.time(timeBase.step(), 4)
                    + " apart, but the stated sampling makes that " + units.time(step / unit(), 4)
                    + ", and was used. Remove it to go by the file.");
        }
        if (Math.abs(timeBase.first()) > FARTHEST * traces.time().samples()) {
            warnings.accept("The times in " + file
                    + " start far from zero, so they cannot count from the pulse, and do not give the start time.");
            return 0;
        }
        return (timeBase.first() + request.skipped()) * step;
    }
}
