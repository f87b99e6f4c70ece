package carleman.app.internal.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The JSON Schema of the configuration, made from the table of keys. Editors use it to check and complete YAML. */
public final class JsonSchema {
    private JsonSchema() {}

    public static String text() {
        Map<String, Object> schema =
                Documents.of("$schema", "http://json-schema.org/draft-07/schema#", "title", "Carleman configuration");
        schema.putAll(section(""));
        Map<String, Object> text = Documents.of("type", "string");
        Map<String, Object> parts = new LinkedHashMap<>();
        ArrayReference.KEYS.forEach(name -> parts.put(
                name,
                switch (name) {
                    case "files" -> Documents.of("type", List.of("string", "array"));
                    case "shape" -> Documents.of("type", List.of("integer", "array"));
                    case "offset" -> Documents.of("type", "integer");
                    case "transposed" -> Documents.of("type", "boolean");
                    default -> text;
                }));
        Map<String, Object> reference = Documents.of(
                "type",
                "object",
                "properties",
                parts,
                "oneOf",
                List.of(Map.of("required", List.of("file")), Map.of("required", List.of("files"))),
                "additionalProperties",
                false);
        Map<String, Object> fit = Documents.of(
                "type",
                "object",
                "properties",
                Documents.of("fit", Documents.of("type", "array", "minItems", 2, "maxItems", 2)),
                "required",
                List.of("fit"),
                "additionalProperties",
                false);
        schema.put("definitions", Documents.of("array", Documents.of("anyOf", List.of(text, reference)), "fit", fit));
        return Documents.json(schema);
    }

    private static Map<String, Object> section(String path) {
        Map<String, Object> properties = new LinkedHashMap<>();
        for (Key key : Key.under(path)) {
            List<Map<String, Object>> forms =
                    key.forms().stream().map(form -> form(key, form)).distinct().toList();
            Map<String, Object> property = Documents.of("description", key.description());
            property.putAll(forms.size() == 1 ? forms.get(0) : Documents.of("anyOf", forms));
            properties.put(key.name(), property);
        }
        return Documents.of("type", "object", "properties", properties, "additionalProperties", false);
    }

    private static Map<String, Object> form(Key key, Key.Form form) {
        return switch (form) {
            case SECTION -> section(key.path());
            case NUMBER, QUANTITY, FORMULA -> Documents.of("type", List.of("number", "string"));
            case INTEGER -> Documents.of("type", "integer");
            case FLAG -> Documents.of("type", "boolean");
            case WORD, FILE -> Documents.of("type", "string");
            case ARRAY -> Documents.of("$ref", "#/definitions/array");
            case LIST -> Documents.of("type", "array");
            case SWEEP -> Documents.of("type", "object");
            case FIT -> Documents.of("$ref", "#/definitions/fit");
            case NAMES, WORDS, FIELDS, REGIONS ->
                Documents.of(
                        "type",
                        "object",
                        "additionalProperties",
                        Documents.of(
                                "anyOf",
                                Objects.requireNonNull(Key.OF_MEMBERS.get(form)).stream()
                                        .map(member -> form(key, member))
                                        .toList()));
        };
    }
}
