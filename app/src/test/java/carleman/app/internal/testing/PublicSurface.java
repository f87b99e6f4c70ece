package carleman.app.internal.testing;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What a program can be compiled against, a line for each type, supertype and member. */
public final class PublicSurface {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("carleman");

    private PublicSurface() {}

    /** Prints the lines for whichever release is on the class path. */
    public static void main(String[] arguments) {
        lines().forEach(System.out::println);
    }

    public static JavaClasses classes() {
        return CLASSES;
    }

    public static SortedSet<String> lines() {
        SortedSet<String> lines = new TreeSet<>();
        classes().stream()
                .filter(type -> !type.getPackageName().contains(".internal"))
                .map(type -> type.reflect())
                .filter(PublicSurface::isVisible)
                .forEach(type -> describe(type, line -> lines.add(type.getName() + ": " + line)));
        return lines;
    }

    private static boolean isVisible(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static void describe(Class<?> type, Consumer<String> line) {
        line.accept(
                type.isEnum()
                        ? "enum"
                        : type.isRecord()
                                ? "record"
                                : Modifier.toString(type.getModifiers()) + (type.isSealed() ? " sealed" : ""));
        Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Arrays.stream(type.getGenericInterfaces()))
                .forEach(parent -> line.accept("is a " + parent.getTypeName()));
        Map<Member, String> members = new HashMap<>();
        Arrays.stream(type.getDeclaredConstructors()).forEach(member -> members.put(member, member.toGenericString()));
        Arrays.stream(type.getDeclaredMethods()).forEach(member -> members.put(member, member.toGenericString()));
        Arrays.stream(type.getDeclaredFields()).forEach(member -> members.put(member, member.toGenericString()));
        members.forEach((member, text) -> {
            if (!member.isSynthetic() && (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0) {
                line.accept(text.replace(" " + type.getName() + ".", " "));
            }
        });
    }
}
