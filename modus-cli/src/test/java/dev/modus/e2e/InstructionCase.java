package dev.modus.e2e;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.util.Text;
import java.util.Comparator;
import java.util.List;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** One case of {@code instructions.yaml}: an image as a Modusfile says it, and as a Dockerfile does. */
record InstructionCase(String name, JsonNode data) {
    /** The cases whose whole names match the regular expression in the property {@code modus.cases}, or else all. */
    static List<InstructionCase> selected() {
        JsonNode cases = Result.JSON.valueToTree(new Load(LoadSettings.builder().build())
                .loadFromInputStream(InstructionCase.class.getResourceAsStream("instructions.yaml")));
        return cases.properties().stream()
                .map(entry -> new InstructionCase(entry.getKey(), entry.getValue()))
                .filter(each -> each.name.matches(System.getProperty("modus.cases", ".*")))
                .sorted(Comparator.comparing(InstructionCase::name))
                .toList();
    }

    String literal() {
        return Text.literal("case", List.of(name));
    }

    String rules() {
        return data.path("rules").asText() + literal() + " :-\n"
                + data.get("image").asText().strip() + ".\n";
    }

    String dockerfile() {
        return data.get("dockerfile").asText();
    }

    boolean hasRun() {
        return rules().contains("run(") || rules().contains("script(");
    }

    /** Whether {@code docker20}, {@code docker} or {@code embedded} may refuse the case. */
    boolean mayBeRefusedBy(String builder) {
        return data.path("refused").toString().contains(Text.quote(builder));
    }

    @Override
    public String toString() {
        return name;
    }
}
