package carleman.app.internal.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The configurations that are packed with the program. The first line of each says what it shows. */
public final class Examples {
    private Examples() {}

    public static List<String> names() {
        return Resources.text("examples.txt")
                .lines()
                .filter(line -> !line.isBlank())
                .toList();
    }

    public static String text(String name) {
        String bare = name.replaceAll("\\.yaml$", "");
        if (!names().contains(bare)) {
            throw new BadInput(
                    "there is no example \"" + name + "\". The examples are " + String.join(", ", names()) + ".");
        }
        return Resources.text("examples/" + bare + ".yaml");
    }

    public static Configuration load(String name, List<String> overrides) {
        return Configuration.parse(text(name), Path.of(name + ".yaml"), overrides);
    }

    public static String list() {
        return names().stream()
                .map(name -> String.format(
                        Locale.ROOT,
                        "%-18s %s\n",
                        name,
                        text(name).lines().findFirst().orElseThrow().substring(2)))
                .collect(Collectors.joining());
    }
}
