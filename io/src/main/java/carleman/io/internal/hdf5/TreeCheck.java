package carleman.io.internal.hdf5;

import io.jhdf.exceptions.HdfException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Checks that a B-tree of version 1 is a tree. Its nodes have no checksums, and the library would follow a damaged
 * pointer round a cycle until the memory or the stack ran out.
 */
final class TreeCheck {
    private TreeCheck() {}

    /** Returns the address of the root, unless a node can be reached twice. */
    static long checked(HdfStorage storage, long root, int keyBytes) {
        int pointer = storage.getSizeOfOffsets();
        Set<Long> seen = new HashSet<>(Set.of(root));
        Deque<Long> nodes = new ArrayDeque<>(List.of(root));
        while (!nodes.isEmpty()) {
            long node = nodes.pop();
            // A node starts with its signature, its type, its level, its number of children and its two siblings.
            ByteBuffer head = storage.map(node, 8);
            int children = Short.toUnsignedInt(head.getShort(6));
            ByteBuffer entries = storage.map(node + 8 + 2L * pointer, (long) children * (keyBytes + pointer));
            for (int i = 0; i < children; i++) {
                long child = storage.address(HdfStorage.skip(entries, keyBytes));
                if (!seen.add(child)) {
                    throw new HdfException("an index points to the same place twice");
                }
                if (head.get(5) != 0) {
                    nodes.add(child);
                }
            }
        }
        return root;
    }
}
