package org.upstate.core.trials;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.upstate.core.BadInputException;
import org.upstate.core.Limits;
import org.upstate.core.table.Nested;
import org.upstate.core.table.Table;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Objects in JSON, one for each trial: in an array, or in several values one after another, as JATOS stores them. */
final class JsonTrials {
    private static final Pattern START = Pattern.compile("\\s*(\\[\\s*[{\\]]|\\{\\s*\")");
    private static final JsonMapper JSON = JsonMapper.builder(Nested.json())
            .disable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            // Python writes a missing number as NaN.
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    private JsonTrials() {}

    static boolean looksLike(String text) {
        return START.matcher(text).lookingAt();
    }

    static Table table(String name, String text) {
        List<JsonNode> trials = new ArrayList<>();
        try (JsonParser parser = JSON.createParser(text)) {
            while (parser.nextToken() != null) {
                JsonNode value = JSON.readTree(parser);
                JsonNode list = value.path("trials").isArray() ? value.path("trials") : value;
                trials.addAll(list.isArray() ? list.values() : List.of(list));
                Limits.require(name, "rows or more", trials.size(), Limits.ROWS);
            }
        } catch (StreamConstraintsException error) {
            throw new BadInputException(
                    name + ": is JSON with over " + Limits.NESTING + " levels, or a value of many megabytes", error);
        } catch (JacksonException error) {
            String line = error.getLocation() == null
                    ? ""
                    : ", line " + error.getLocation().getLineNr();
            throw new BadInputException(name + line + ": is JSON that is cut off or damaged", error);
        }
        Rows rows = new Rows(name);
        for (int i = 0; i < trials.size(); i++) {
            if (!trials.get(i).isObject()) {
                throw new BadInputException(name + ", row " + (i + 1) + ": is not an object with a trial's fields");
            }
            Map<String, String> cells = new LinkedHashMap<>();
            trials.get(i).properties().forEach(field -> put(name, cells, field.getKey(), field.getValue()));
            rows.add(i + 2, cells);
        }
        return rows.table();
    }

    /** A survey's answers are an object, whose fields become columns such as {@code response.Q0}. */
    private static void put(String name, Map<String, String> cells, String column, JsonNode value) {
        Limits.require(name, "characters in a field's name", column.length(), Limits.WORD_CHARACTERS);
        if (value.isObject()) {
            value.properties().forEach(field -> put(name, cells, column + "." + field.getKey(), field.getValue()));
        } else {
            cells.put(column, value.isArray() ? value.toString() : value.isNull() ? "" : value.asString());
        }
    }
}
