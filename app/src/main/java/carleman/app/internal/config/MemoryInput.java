package carleman.app.internal.config;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.ScalarField;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An array or a function that a program has put in a configuration, where a file or a formula could stand. Its text is
 * the name of the file in which it is saved beside a written configuration.
 */
public abstract sealed class MemoryInput {
    static final String NO_FUNCTION =
            "a function cannot stand here, but only for a field that fills the domain, such as a source or a sound speed. Give a value, a formula or an array, as the key allows.";

    private final String file;

    private MemoryInput(String name) {
        file = "input-" + name.replaceAll("[^\\w.-]", "_") + ".npy";
    }

    /** Returns what to save, unless that is not known. */
    public abstract Optional<StoredArray> saved();

    @Override
    public String toString() {
        return file;
    }

    /** An array. */
    public static final class Array extends MemoryInput {
        private final StoredArray values;

        /** @param name differs from that of any other input of the configuration */
        public Array(String name, StoredArray values) {
            super(name);
            this.values = values;
        }

        public StoredArray values() {
            return values;
        }

        @Override
        public Optional<StoredArray> saved() {
            return Optional.of(values);
        }
    }

    /** A function of position. It is saved as its samples in the box where it was last used. */
    public static final class Function extends MemoryInput {
        /** The saved samples along each axis, in 2-D and in 3-D. They are four times as dense as a default simulation's. */
        private static final int POINTS_2D = 513;

        private static final int POINTS_3D = 129;

        private final ScalarField field;
        private volatile @Nullable Box box;

        public Function(String name, ScalarField field) {
            super(name);
            this.field = field;
        }

        ScalarField in(Box used) {
            box = used;
            return field;
        }

        @Override
        public Optional<StoredArray> saved() {
            return Optional.ofNullable(box)
                    .map(used -> Grid.of(used, used.dimension() == 2 ? POINTS_2D : POINTS_3D))
                    .map(grid -> StoredArray.of(NdArray.of(Image.sampling(field, grid))));
        }
    }
}
