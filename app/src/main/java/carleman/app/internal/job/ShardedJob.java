package carleman.app.internal.job;

import java.io.IOException;

/** A job of many parts, cases or frames, that can also be computed in shards which share one folder. */
public interface ShardedJob {
    /** Computes every part, and writes the results. */
    CommandResult run() throws IOException;

    /** Returns the number of parts, after validating the inputs and the output folder. */
    int parts() throws IOException;

    /** Computes some of the parts into the {@link CaseStore}. */
    CommandResult shard(Shard shard) throws IOException;

    /** Writes the results of the parts that shards have stored. */
    CommandResult merge() throws IOException;
}
