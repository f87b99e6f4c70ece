package carleman.app.internal.report;

import carleman.app.internal.config.Documents;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The data of an {@link ImageViewer}, reduced to fit its part of the page. The reductions are applied in this order:
 * 16-bit values, fewer pixels down to screen resolution, fewer slider positions, and still fewer pixels. Values are
 * subsampled, and never averaged.
 */
final class ViewerData {
    /** The number of values in a picture at screen resolution: 512², or 64³. */
    private static final int SHARP = 1 << 18;

    private static final int MOST_PICTURES = 2000;

    /**
     * A difference below this fraction of its terms is stored separately, because subtracting the stored terms would
     * show their rounding.
     */
    private static final double SLIGHT = 3e-3;

    private final ImageViewer viewer;

    /** How many positions of each slider are kept. */
    private final int[] kept;

    private final int bits;
    private final long mostValues;

    ViewerData(ImageViewer viewer) {
        this.viewer = viewer;
        kept = viewer.sliders().stream()
                .mapToInt(slider -> slider.labels().size())
                .toArray();
        int size = Tensors.size(viewer.shape());
        int bytes = viewer.kind().bytes();
        double room = Math.min(MOST_PICTURES, (double) bytes / Short.BYTES / Math.min(size, SHARP));
        while (pictures() > room && Arrays.stream(kept).anyMatch(count -> count > 1)) {
            int longest = PackedArray.longest(kept);
            kept[longest] -= 1 + kept[longest] / 50;
        }
        bits = pictures() * size * Float.BYTES <= bytes ? Float.SIZE : Short.SIZE;
        mostValues = (long) (bytes / pictures() / bits * Byte.SIZE);
    }

    private double pictures() {
        return viewer.layers().stream()
                .mapToDouble(layer ->
                        layer.sliders().stream().mapToDouble(s -> kept[s]).reduce(1, (a, b) -> a * b))
                .sum();
    }

    /** Returns the position on a slider of one that is kept. They are spread evenly, from the first to the last. */
    private int position(int slider, int index) {
        int last = viewer.sliders().get(slider).labels().size() - 1;
        return (int) Math.round((double) index * last / Math.max(1, kept[slider] - 1));
    }

    /** Returns the views that are kept of some sliders, the last fastest, with the others at their first position. */
    private List<int[]> views(List<Integer> sliders) {
        int[] counts = sliders.stream().mapToInt(slider -> kept[slider]).toArray();
        List<int[]> views = new ArrayList<>();
        for (int flat = 0; flat < Tensors.size(counts); flat++) {
            int[] indices = Tensors.indices(flat, counts);
            int[] view = new int[kept.length];
            for (int i = 0; i < indices.length; i++) {
                view[sliders.get(i)] = position(sliders.get(i), indices[i]);
            }
            views.add(view);
        }
        return views;
    }

    /** Returns what is left out, as phrases. */
    List<String> omissions() {
        List<String> omissions = new ArrayList<>();
        for (int s = 0; s < kept.length; s++) {
            ImageViewer.Slider slider = viewer.sliders().get(s);
            if (kept[s] < slider.labels().size()) {
                omissions.add(
                        "all but " + kept[s] + " of the " + slider.labels().size() + " values of " + slider.name());
            }
        }
        int[] shape = PackedArray.thinned(viewer.shape(), PackedArray.strides(viewer.shape(), mostValues));
        if (!Arrays.equals(shape, viewer.shape())) {
            omissions.add("all but " + words(shape) + " of the " + words(viewer.shape()) + " points");
        }
        if (bits == Short.SIZE) {
            omissions.add("digits below " + Units.text(1.0 / Short.MAX_VALUE, 1) + " of each picture's peak");
        }
        return omissions;
    }

    private static String words(int[] shape) {
        return Arrays.stream(shape).mapToObj(String::valueOf).collect(Collectors.joining(" × "));
    }

    /** Returns the markup that the script reads: the manifest of types.d.ts, and then each picture in Base64. */
    List<byte[]> elements() {
        List<PackedArray> packed = new ArrayList<>();
        List<Object> layers = new ArrayList<>();
        for (ImageViewer.Layer layer : viewer.layers()) {
            List<Integer> indices = new ArrayList<>();
            List<int[]> views = views(layer.sliders());
            boolean isPaired = layer.role() == ImageViewer.Role.REFERENCE
                    && views.size() == views(main().sliders()).size();
            for (int[] view : views) {
                Optional<ImageViewer.Picture> picture = layer.pictures().apply(view);
                indices.add(picture.isPresent() ? packed.size() : -1);
                picture.ifPresent(values ->
                        packed.add(isPaired ? paired(values, view) : PackedArray.of(values, mostValues, bits)));
            }
            layers.add(Documents.of(
                    "name", layer.name(), "role", word(layer.role()), "sliders", layer.sliders(), "pictures", indices));
        }
        // With no "<" in it, no text can end the element.
        String manifest = Documents.json(manifest(layers, packed)).replace("<", "\\u003c");
        List<byte[]> elements = new ArrayList<>();
        elements.add(Page.bytes("<script type=\"application/json\">" + manifest + "</script>\n"));
        for (PackedArray picture : packed) {
            elements.add(Page.bytes("<script type=\"application/octet-stream\">"));
            elements.add(picture.base64());
            elements.add(Page.bytes("</script>\n"));
        }
        return elements;
    }

    private ImageViewer.Layer main() {
        return viewer.layers().get(0);
    }

    /** Packs a reference picture. If it is very close to the main picture, their difference is packed instead. */
    private PackedArray paired(ImageViewer.Picture reference, int[] view) {
        double[] values = reference.values().values();
        return main().pictures()
                .apply(view)
                .map(picture -> Tensors.sum(picture.values().values(), -1, values))
                .filter(difference -> Tensors.maxAbs(difference) < SLIGHT * Tensors.maxAbs(values))
                .map(difference ->
                        new ImageViewer.Picture(new NdArray(reference.values().shape(), difference), reference.axes()))
                .map(difference -> PackedArray.of(difference, mostValues, bits).asDifference())
                .orElseGet(() -> PackedArray.of(reference, mostValues, bits));
    }

    private Map<String, Object> manifest(List<Object> layers, List<PackedArray> packed) {
        List<Integer> all = IntStream.range(0, kept.length).boxed().toList();
        Map<String, Object> colours = new LinkedHashMap<>();
        for (ColorMap map : ColorMap.values()) {
            colours.put(word(map), Arrays.stream(map.colors()).boxed().toList());
        }
        Map<String, Object> manifest = Documents.of(
                "kind", word(viewer.kind()),
                "sliders", all.stream().map(this::slider).toList(),
                "layers", layers,
                "pictures", packed.stream().map(PackedArray::tree).toList(),
                "captions",
                        views(all).stream()
                                .map(viewer.captions())
                                .map(caption -> Documents.of("text", caption.text(), "trusted", caption.trusted()))
                                .toList(),
                "through",
                        IntStream.range(0, viewer.through().length)
                                .mapToObj(axis -> (viewer.through()[axis] + 0.5) / viewer.shape()[axis])
                                .toList(),
                "colours", colours);
        viewer.style().ifPresent(style -> manifest.put("look", style.tree()));
        return manifest;
    }

    /** A chart joins the points of a slider only if its places ascend. */
    private Map<String, Object> slider(int index) {
        ImageViewer.Slider slider = viewer.sliders().get(index);
        List<Integer> positions = IntStream.range(0, kept[index])
                .mapToObj(i -> position(index, i))
                .toList();
        List<Double> places = slider.places().isEmpty()
                ? List.of()
                : positions.stream().map(slider.places()::get).toList();
        boolean ascends = IntStream.range(1, places.size()).allMatch(i -> places.get(i) > places.get(i - 1));
        return Documents.of(
                "name", slider.name(),
                "labels", positions.stream().map(slider.labels()::get).toList(),
                "places", ascends ? places : List.of());
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
