/**
 * The objects of an HDF5 file, and the bytes of its datasets. The jHDF library parses single messages, heaps and
 * B-trees. Headers, arrays of chunks and most filters are read here, because jHDF 0.13 misplaces the chunks of a
 * dataset that can grow, ignores fill values, skipped filters and checksums, and refuses a whole group for one member
 * that it does not know.
 */
@NullMarked
package carleman.io.internal.hdf5;

import org.jspecify.annotations.NullMarked;
