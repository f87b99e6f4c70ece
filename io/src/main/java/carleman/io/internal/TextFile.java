package carleman.io.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Reads text as editors and spreadsheets save it. */
public final class TextFile {
    private TextFile() {}

    /**
     * Returns a file's text with plain line ends. UTF-8, UTF-16 and UTF-32 are told apart by their byte-order mark or
     * their zero bytes; what is none of them is taken as Windows-1252.
     */
    public static String read(Path file, long largest) {
        try {
            if (FileErrors.size(file) > largest) {
                throw FileErrors.refuse(
                        file, "is larger than " + (largest >> 20) + " MB, the limit for this kind of file");
            }
            String text = decode(Files.readAllBytes(file));
            if (text.indexOf('\0') >= 0) {
                throw FileErrors.refuse(file, "is not a text file");
            }
            return text.replace("\uFEFF", "")
                    .replace("\u001A", "")
                    .replace("\r\r\n", "\n")
                    .replace("\r\n", "\n")
                    .replace('\r', '\n');
        } catch (IOException e) {
            throw FileErrors.unreadable(file, e);
        }
    }

    private static String decode(byte[] bytes) {
        int start = bytes.length < 4 ? -1 : ByteBuffer.wrap(bytes).getInt();
        if (start == 0xFFFE0000 || start == 0xFEFF) {
            return new String(bytes, Charset.forName("UTF-32"));
        }
        if (start >>> 16 == 0xFFFE || (start & 0xFF00FF) == 0) {
            return new String(bytes, StandardCharsets.UTF_16LE);
        }
        if (start >>> 16 == 0xFEFF || (start & 0xFF00FF00) == 0) {
            return new String(bytes, StandardCharsets.UTF_16BE);
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notUtf8) {
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }

    /** Returns the first bytes of a file as text, unless they hold control characters that no text has. */
    static Optional<String> start(byte[] bytes) {
        String text = decode(bytes);
        // Binary samples may decode as UTF-16, but not to a text that is mostly ASCII.
        boolean isText = text.chars().noneMatch(c -> c < '\t')
                && 2 * text.chars().filter(c -> c < 128).count() >= text.length();
        return isText ? Optional.of(text.replace("\uFEFF", "")) : Optional.empty();
    }
}
