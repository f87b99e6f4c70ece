package carleman.app.internal.report;

import carleman.numerics.internal.Units;
import java.awt.Dimension;
import java.awt.Rectangle;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Draws the panels of a {@link HeatMap}, three to a row, with their title, axes, scale bars and colour bar. */
final class HeatMapDrawing implements Drawing {
    static final int BLANK = 0xD9D9D9;
    private static final int CONTOUR = 0x00E5FF;

    /** The width of the colour bar. */
    private static final int BAR = 16;

    /** The room above a panel, which holds its name or the last line of the title. */
    private static final int TOP = 32;

    /** The least size of a panel's longer side, and of its shorter one. */
    private static final int LEAST_LONGER = 130;

    private static final int LEAST_SHORTER = 24;

    private final HeatMap map;
    private final List<Panel> panels;
    private final int usualSide;
    private final Annotations annotations;
    private final int columns;
    private final int rows;

    /** The room to the left of each panel, to its right and below it, and that for the colour bar with its labels. */
    private final int left;

    private final int gap;
    private final int below;
    private final int barWithLabels;

    /** @param side the usual length of the longer side of a single panel */
    HeatMapDrawing(HeatMap map, int side, Annotations annotations) {
        this.map = map;
        this.annotations = annotations;
        panels = map.panels().stream().map(Panel::upright).toList();
        usualSide = panels.size() == 1 ? side : side * 3 / 5;
        columns = Math.min(3, panels.size());
        rows = (panels.size() + 2) / 3;
        left = annotations.axes() ? Canvas.MARGIN : 4;
        gap = annotations.axes() ? 18 : 8;
        below = annotations.axes() ? 50 : 10;
        // A digit is a ninth wider than the mean character.
        int ticks = Arrays.stream(map.scale().ticks(10))
                .mapToInt(tick -> TextLines.width(Units.text(tick, 5)) * 10 / 9)
                .max()
                .orElse(0);
        barWithLabels =
                8 + Math.max(BAR + 8 + ticks, TextLines.width(map.scale().label()));
    }

    @Override
    public String title() {
        return map.title();
    }

    @Override
    public int usualWidth() {
        return width(usualSide);
    }

    @Override
    public int height(int width) {
        return height(width, side(width, Integer.MAX_VALUE));
    }

    @Override
    public Dimension least() {
        return new Dimension(width(LEAST_LONGER), height(width(LEAST_LONGER), LEAST_LONGER));
    }

    private static Dimension extent(Panel panel, int side) {
        return new Dimension((int) Math.max(LEAST_SHORTER, Math.rint(side * Math.min(1, panel.aspect()))), (int)
                Math.max(LEAST_SHORTER, Math.rint(side * Math.min(1, 1 / panel.aspect()))));
    }

    /** Returns the size that holds any panel. It is wide enough for a title over a narrow one. */
    private Dimension cell(int side) {
        Dimension cell = new Dimension(side / 4, 0);
        panels.stream()
                .map(panel -> extent(panel, side))
                .forEach(own -> cell.setSize(Math.max(cell.width, own.width), Math.max(cell.height, own.height)));
        return cell;
    }

    private int width(int side) {
        return columns * (left + cell(side).width + gap) + barWithLabels;
    }

    private int height(int width, int side) {
        return heading(width) + rows * (TOP + cell(side).height + below);
    }

    /** Returns the longest side of the panels at which everything fits. */
    private int side(int width, int height) {
        int side = 0;
        for (int step = Integer.highestOneBit(4 * width); step > 0; step /= 2) {
            side += width(side + step) <= width && height(width, side + step) <= height ? step : 0;
        }
        return side;
    }

    private List<String> titleLines(int width) {
        return TextLines.of(map.title(), width - left - barWithLabels - gap);
    }

    /** Returns the room that the title needs above the first row. */
    private int heading(int width) {
        return TextLines.HEIGHT * Math.max(0, titleLines(width).size() - (panels.size() == 1 ? 1 : 0));
    }

    @Override
    public void draw(Canvas canvas, int width, int height) {
        int side = side(width, height);
        Dimension cell = cell(side);
        int x = (width - width(side)) / 2;
        int y = (height - height(width, side)) / 2;
        canvas.lines(titleLines(width), x + left, y + (panels.size() == 1 ? TOP - 11 : TextLines.HEIGHT));
        y += heading(width) + TOP;
        for (int i = 0; i < panels.size(); i++) {
            Rectangle area = new Rectangle(extent(panels.get(i), side));
            area.setLocation(x + i % 3 * (left + cell.width + gap) + left, y + i / 3 * (TOP + cell.height + below));
            panel(canvas, i, area);
        }
        colourBar(canvas, new Rectangle(x + width(side) - barWithLabels, y, BAR, cell.height));
    }

    private void panel(Canvas canvas, int index, Rectangle area) {
        Panel panel = panels.get(index);
        int[] table = map.colors().colors();
        canvas.picture(area, (width, height) -> {
            int[] pixels = panel.pixels(width, height, map.scale(), table, BLANK);
            if (!map.contours().isEmpty()) {
                contour(map.contours().get(index).upright(), pixels, width);
            }
            return pixels;
        });
        if (annotations.axes()) {
            canvas.axes(area, panel.name(), panel.x(), panel.y().upward());
        } else {
            canvas.frame(area);
            canvas.text(panel.name(), area.x, area.y - 11, 0, false);
        }
        annotations.scaleBar().ifPresent(length -> scaleBar(canvas, panel, area, length));
    }

    private static void contour(Panel mask, int[] pixels, int width) {
        int[] inside = mask.pixels(width, pixels.length / width, new Axis("", 0, 1), new int[] {0, 1}, 0);
        for (int at = width; at < pixels.length - width; at++) {
            if (at % width > 0
                    && at % width < width - 1
                    && (inside[at - 1] != inside[at + 1] || inside[at - width] != inside[at + width])) {
                pixels[at] = CONTOUR;
            }
        }
    }

    /** Draws a bar in the lower right corner. A length that does not fit the panel is replaced by a round one. */
    private void scaleBar(Canvas canvas, Panel panel, Rectangle area, double stated) {
        Axis axis = panel.x();
        int inset = Math.min(12, area.width / 12);
        double perUnit = area.width / axis.span();
        double length = axis.shown(stated);
        if (length == 0 || length * perUnit > area.width - 2 * inset) {
            length = axis.step(8);
        }
        String label = Units.text(length, 4) + axis.unit();
        double right = area.getMaxX() - inset;
        double top = area.getMaxY() - Math.min(12, area.height / 12) - 4;
        // The corner's lightness decides between black and white. Green makes up most of a colour's lightness.
        int[] coarse = panel.pixels(12, 12, map.scale(), map.colors().colors(), BLANK);
        double green = IntStream.of(129, 130, 131, 141, 142, 143)
                .map(at -> coarse[at] >> 8 & 255)
                .average()
                .orElseThrow();
        int color = green > 140 ? 0 : 0xFFFFFF;
        canvas.fill(right - length * perUnit, top, length * perUnit, 4, color);
        boolean isCentred = TextLines.width(label) < length * perUnit;
        canvas.text(
                label, isCentred ? right - length * perUnit / 2 : right, top - 5, isCentred ? 0.5 : 1, false, color);
    }

    private void colourBar(Canvas canvas, Rectangle area) {
        int[] table = map.colors().colors();
        canvas.picture(
                area,
                (width, height) -> IntStream.range(0, width * height)
                        .map(at -> table[(height - 1 - at / width) * table.length / height])
                        .toArray());
        canvas.frame(area);
        for (double tick : map.scale().ticks(Math.max(2, Math.min(10, area.height / 35)))) {
            int y = area.y + (int) Math.round((1 - map.scale().share(tick)) * (area.height - 1));
            canvas.rule(area.x + BAR + 1, y, area.x + BAR + 4, y, Canvas.INK);
            canvas.text(Units.text(tick, 5), area.x + BAR + 8, y + 5, 0, false);
        }
        canvas.text(map.scale().label(), area.x, area.y - 11, 0, false);
    }
}
