package dev.modus.cli.flags;

import dev.modus.build.Provenance;
import dev.modus.build.Sbom;
import dev.modus.internal.util.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the values of {@code --provenance} and {@code --sbom}, in Modus's spelling and in buildx's. */
final class AttestationValues {
    private static final String TRUE = "1|t|T|true|TRUE|True";
    private static final String FALSE = "0|f|F|false|FALSE|False";

    private AttestationValues() {}

    /** Lets the flags stand alone, and take a value after a space as they do in buildx. */
    static final class Enabled extends OptionalValue {
        @Override
        String bare() {
            return "true";
        }

        @Override
        boolean takes(String word) {
            return word.matches("true|false|min|max|(mode|builder-id|version|generator|disabled)=.*");
        }
    }

    /** Returns the provenance that a value asks for, if any. */
    static Optional<Provenance> provenance(String value) {
        if (!value.contains("=") && !value.matches("min|max|" + TRUE + "|" + FALSE)) {
            throw new IllegalArgumentException(Text.quote(value)
                    + " is not one of min, max, true, false, or fields such as mode=max,builder-id=URL");
        }
        Fields fields = new Fields(
                value.matches("min|max") ? "mode=" + value : asFields(value),
                "mode",
                "builder-id",
                "version",
                "disabled");
        if (!fields.take("version", "v1").equals("v1")) {
            throw new IllegalArgumentException("the only version of SLSA provenance that Modus writes is v1");
        }
        Provenance.Mode mode = Values.choice(fields.take("mode", "min"), Provenance.Mode.values());
        return unlessDisabled(fields, new Provenance(mode, fields.take("builder-id", ""), List.of()));
    }

    /** Returns the scan that a value asks for, if any. Keys in capitals are the scanner's own parameters. */
    static Optional<Sbom> sbom(String value) {
        if (!value.contains("=") && !value.matches(TRUE + "|" + FALSE)) {
            throw new IllegalArgumentException(Text.quote(value) + " is not one of true, false, generator=IMAGE");
        }
        List<String> own = Pattern.compile("(?:^|,)\"?([A-Z][A-Z0-9_]*)=")
                .matcher(value)
                .results()
                .map(key -> key.group(1))
                .toList();
        Fields fields = new Fields(
                asFields(value),
                Stream.concat(Stream.of("generator", "disabled"), own.stream()).toArray(String[]::new));
        Map<String, String> parameters = new HashMap<>();
        own.forEach(key -> Optional.ofNullable(fields.take(key)).ifPresent(given -> parameters.put(key, given)));
        return unlessDisabled(fields, new Sbom(fields.take("generator", Sbom.DEFAULT_GENERATOR), parameters));
    }

    /** Returns the flag of Modus for a value of buildx's {@code --attest}, such as {@code type=sbom,generator=IMAGE}. */
    static String flagFor(String attest) {
        Matcher type = Pattern.compile("(^|,)type=(provenance|sbom)(,|$)").matcher(attest);
        if (!type.find()) {
            throw new IllegalArgumentException("--attest needs type=provenance or type=sbom");
        }
        String flag = "--" + type.group(2);
        String rest = type.replaceFirst(type.group(1).isEmpty() ? "" : "$3");
        return flag + "=" + (rest.isEmpty() ? "true" : rest);
    }

    private static String asFields(String value) {
        return value.contains("=") ? value : "disabled=" + value.matches(FALSE);
    }

    private static <T> Optional<T> unlessDisabled(Fields fields, T attestation) {
        String disabled = fields.take("disabled", "false");
        if (!disabled.matches(TRUE + "|" + FALSE)) {
            throw new IllegalArgumentException("disabled is true or false");
        }
        return disabled.matches(TRUE) ? Optional.empty() : Optional.of(attestation);
    }
}
