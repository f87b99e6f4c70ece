package carleman.io.internal.verasonics;

import carleman.io.internal.StoredArray;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Orders the frames of a receive buffer. It is a circular buffer, so the oldest frame follows the newest. */
final class BufferFrames {
    private BufferFrames() {}

    /** Returns the index of each frame in the array, counted from 0, from the oldest to the newest. */
    static int[] inTime(Workspace workspace, int buffer, StoredArray array, Consumer<String> warnings) {
        int count = array.shape().length > 2 ? array.shape()[2] : 1;
        String resource = "Resource.RcvBuffer(" + buffer + ")";
        // The scanner's own tool for saving stores the newest frame of the first buffer as RcvLastFrame.
        double newest = workspace.number(resource + ".lastFrame", 0);
        int last = (int) (buffer == 1 ? workspace.number("RcvLastFrame", newest) : newest);
        boolean isKnown = last >= 1 && last <= count && workspace.number(resource + ".numFrames", count) == count;
        if (!isKnown && count > 1) {
            warnings.accept(
                    "The frames of " + array.name()
                            + " were taken in their stored order, because the workspace does not show which is the newest. If the scanner filled its buffer more than once, save all frames and Resource.");
        }
        return IntStream.range(0, count)
                .map(frame -> isKnown ? (last + frame) % count : frame)
                .toArray();
    }
}
