package carleman.app.internal.report;

import java.awt.Dimension;

/** A plot or a picture that lays itself out at any size. Sizes are in the units of a {@link Canvas}. */
interface Drawing {
    /** Returns what a screen reader says of it. */
    String title();

    /** Returns its width on a screen. */
    int usualWidth();

    /** Returns the height that suits a width. */
    int height(int width);

    /** Returns the least size at which its labels leave room for its content. */
    Dimension least();

    void draw(Canvas canvas, int width, int height);
}
