package carleman.io.internal;

import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.formula.Typography;
import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * A scan of iThera's MSOT as arrays. Its folder holds a description in XML (.msot), the traces without a header (.bin)
 * and the impulse response (.irf), all under one name. Lengths become metres, and the sampling rate hertz.
 */
public final class Msot {
    /** What {@link ArrayFile#format} calls such a scan. */
    public static final String FORMAT = "iThera MSOT";

    private static final long LARGEST = 1 << 28;
    private static final String DEEPEST = "200";
    private static final ElementType SAMPLE = new ElementType('u', 2, ByteOrder.LITTLE_ENDIAN);
    private static final ElementType DOUBLE = new ElementType('f', 8, ByteOrder.LITTLE_ENDIAN);

    /** The first element of an impulse response may carry this as a mark. */
    private static final double MARK = 1000;

    private static final int LONGEST_RESPONSE = 1 << 20;

    private final ArrayFile file;
    private final Element root;

    private Msot(ArrayFile file, Element root) {
        this.file = file;
        this.root = root;
    }

    /** Returns whether a path is a description, or a folder that holds one. */
    public static boolean isOne(Path path) {
        return !descriptions(path).isEmpty();
    }

    private static List<Path> descriptions(Path path) {
        return Files.isDirectory(path)
                ? FileSeries.matching(path, "*.msot")
                : Stream.of(path)
                        .filter(one -> one.toString().toLowerCase(Locale.ROOT).endsWith(".msot"))
                        .toList();
    }

    /** Returns the files on which a scan depends. */
    public static List<Path> files(Path path) {
        return descriptions(path).stream()
                .flatMap(msot -> Stream.of(msot, beside(msot, "bin"), beside(msot, "irf")))
                .filter(Files::exists)
                .toList();
    }

    private static Path beside(Path description, String ending) {
        return description.resolveSibling(
                String.valueOf(description.getFileName()).replaceAll("[^.]*$", "") + ending);
    }

    public static ArrayFile open(Path path) {
        List<Path> found = descriptions(path);
        if (!Files.exists(path)) {
            throw FileErrors.refuse(path, "does not exist. Check the name");
        }
        if (found.size() != 1) {
            throw FileErrors.refuse(
                    path,
                    found.isEmpty()
                            ? "is neither a .msot file nor the folder of one. Name the folder of a single scan, such as Scan_9"
                            : "holds " + found.size() + " .msot files. Name one of them");
        }
        return ArrayFile.read(found.get(0), FORMAT, file -> new Msot(file, parse(file.path())).read());
    }

    /**
     * Parses the description. Document types, and with them entities, are rejected, so that a scan cannot refer to any
     * other file or address.
     */
    private static Element parse(Path path) throws IOException {
        String text = TextFile.read(path, LARGEST).strip();
        Memory.require("Reading " + path, 2, text.length(), "Export fewer frames");
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            factory.setAttribute("jdk.xml.maxElementDepth", DEEPEST);
            DocumentBuilder builder = factory.newDocumentBuilder();
            builder.setErrorHandler(new DefaultHandler());
            return builder.parse(new InputSource(new StringReader(text))).getDocumentElement();
        } catch (SAXException | ParserConfigurationException e) {
            if (text.contains("<!DOCTYPE")) {
                throw FileErrors.refuse(
                        path,
                        "declares a document type, which no scanner writes and which is not read. Remove its <!DOCTYPE>");
            }
            throw new IOException(
                    "its XML is not well formed"
                            + (e instanceof SAXParseException at ? " on line " + at.getLineNumber() : ""),
                    e);
        }
    }

    private void read() throws IOException {
        double[][] positions = all(first(root, "FRAME-DESC"), "PROJECTION").stream()
                .map(this::position)
                .toArray(double[][]::new);
        double[] wavelengths = all(first(root, "WAVELENGTHS"), "WAVELENGTH").stream()
                .mapToDouble(each -> number(each) / 1e9)
                .toArray();
        List<Element> pulses = all(root, "DataModelScanFrame");
        if (positions.length == 0 || wavelengths.length == 0 || pulses.size() < wavelengths.length) {
            throw FileErrors.refuse(
                    file.path(),
                    "lists " + positions.length + " sensors, " + wavelengths.length + " wavelengths and "
                            + pulses.size() + " pulses, which make no whole frame. Check that the scan ran");
        }
        int[] frames = {pulses.size() / wavelengths.length, wavelengths.length};
        traces(new int[] {
            frames[0], frames[1], positions.length, (int) Math.max(0, number(first(root, "RECORDED-LENGTH")))
        });
        add("positions", NdArray.stack(positions, positions.length, 3));
        add("wavelengths", NdArray.vector(wavelengths));
        add("sampling_rate", NdArray.vector(1e6 * number(first(root, "SAMPLING-FREQUENCY"))));
        // Some versions of the scanner's software state the energy as a correction factor, and leave POWER out.
        ofEachPulse(pulses, frames, "POWER")
                .filter(powers -> Arrays.stream(powers.values()).anyMatch(power -> power > 0))
                .or(() -> ofEachPulse(pulses, frames, "OverallCorrectionFactor"))
                .ifPresent(energies -> add("energies", energies));
        ofEachPulse(pulses, frames, "Z-POS").ifPresent(heights -> add("z_mm", heights));
        timestamps(pulses, frames);
        response().ifPresent(samples -> add("impulse_response", samples));
    }

    /** Returns the number under a tag, if every pulse has that tag. */
    private Optional<NdArray> ofEachPulse(List<Element> pulses, int[] frames, String tag) {
        double[] values = pulses.stream()
                .limit(Tensors.size(frames))
                .flatMap(pulse -> all(pulse, tag).stream().limit(1))
                .mapToDouble(this::number)
                .toArray();
        return values.length == Tensors.size(frames) ? Optional.of(new NdArray(frames, values)) : Optional.empty();
    }

    /** Adds the seconds since the first pulse, if every pulse states its time. The file counts ticks of 100 ns. */
    private void timestamps(List<Element> pulses, int[] frames) {
        long[] ticks = pulses.stream()
                .limit(Tensors.size(frames))
                .flatMap(pulse -> all(pulse, "Frame").stream().limit(1))
                .map(frame -> frame.getAttribute("timestamp").strip())
                .filter(text -> text.matches("\\d{1,18}"))
                .mapToLong(Long::parseLong)
                .toArray();
        if (ticks.length == Tensors.size(frames)) {
            add(
                    "timestamps",
                    new NdArray(
                            frames,
                            Arrays.stream(ticks)
                                    .mapToDouble(tick -> (tick - ticks[0]) / 1e7)
                                    .toArray()));
        }
    }

    private void traces(int[] shape) {
        Path binary = beside(file.path(), "bin");
        FlatArray elements = new FlatArray(SAMPLE, shape, 0);
        long size = FileErrors.size(binary);
        if (elements.end() > size) {
            throw FileErrors.truncated(
                    binary,
                    String.format(
                            Locale.ROOT, "its description promises %.0f bytes, and it holds %d", elements.end(), size));
        }
        file.add(elements.in(binary, "traces"));
    }

    private double[] position(Element projection) {
        double[] position = new double[3];
        List<Element> values = all(projection, "VALUE");
        if (values.size() < 2 || values.size() > 3) {
            throw FileErrors.truncated(file.path(), "a PROJECTION has " + values.size() + " coordinates");
        }
        for (int i = 0; i < values.size(); i++) {
            String axis = values.get(i).getAttribute("axis-ref");
            position[axis.matches("[123]") ? Integer.parseInt(axis) - 1 : i] = number(values.get(i));
        }
        return position;
    }

    /**
     * Returns the impulse response. Without an .irf file it is stored in base64 in the XML, where a flag in the
     * settings has the same name.
     */
    private Optional<NdArray> response() throws IOException {
        Path own = beside(file.path(), "irf");
        Optional<byte[]> bytes = Files.exists(own)
                ? Optional.of(FileBytes.bytesAt(own, 0, 8 * LONGEST_RESPONSE + 1))
                : all(root, "ImpulseResponse").stream()
                        .map(element -> element.getTextContent().strip())
                        .filter(text -> text.length() > "false".length())
                        .findFirst()
                        .map(Base64.getMimeDecoder()::decode);
        if (bytes.filter(all -> all.length == 0 || all.length % 8 != 0).isPresent()) {
            throw FileErrors.truncated(
                    Files.exists(own) ? own : file.path(), "the impulse response is no row of doubles");
        }
        return bytes.map(all -> {
            NdArray samples = DOUBLE.decode(ByteBuffer.wrap(all), all.length / 8);
            samples.values()[0] -= samples.values()[0] >= MARK ? MARK : 0;
            return samples;
        });
    }

    private void add(String name, NdArray array) {
        file.add(StoredArray.inMemory(file.path(), name, "float64", array));
    }

    private double number(Element element) {
        String text = Typography.plain(element.getTextContent());
        if (!text.matches("[-+]?(\\d+[.,]?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?|NaN")) {
            throw FileErrors.truncated(file.path(), "its " + element.getLocalName() + " is no number");
        }
        return Double.parseDouble(text.replace(',', '.'));
    }

    private Element first(Element parent, String name) {
        return all(parent, name).stream()
                .findFirst()
                .orElseThrow(() -> FileErrors.refuse(
                        file.path(), "has no " + name + ", so it describes no scan. Export it again"));
    }

    private static List<Element> all(Element parent, String name) {
        NodeList nodes = parent.getElementsByTagNameNS("*", name);
        return IntStream.range(0, nodes.getLength())
                .mapToObj(i -> (Element) nodes.item(i))
                .toList();
    }
}
