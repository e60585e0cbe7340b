package dev.modus.cli.flags;

import dev.modus.internal.backend.prune.PrunePolicy;
import dev.modus.internal.util.Text;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say how much {@code modus prune} removes. */
public final class PruneFlags {
    private static final Pattern AGE = Pattern.compile("(\\d{1,9})([smhdw])");
    private static final Pattern SIZE = Pattern.compile("(\\d{1,18}(?:\\.\\d{1,9})?) ?(?:([kmgt])(i?))?(b?)");

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--older-than",
            paramLabel = "AGE",
            order = 1,
            description = "Remove only what no build has used for this long, such as 12h or 7d.")
    private @Nullable String olderThan;

    @Option(
            names = "--keep-size",
            paramLabel = "SIZE",
            order = 2,
            description = "Keep the most recently used, up to this size, such as 5GB. Tagged images do not count.")
    private @Nullable String keepSize;

    @Option(names = "--dry-run", order = 4, description = "Say what would be removed, and remove nothing.")
    private boolean dryRun;

    public PrunePolicy policy() {
        return new PrunePolicy(
                olderThan == null ? null : Values.parse(command, "--older-than", olderThan, PruneFlags::age),
                keepSize == null ? null : Values.parse(command, "--keep-size", keepSize, PruneFlags::size),
                dryRun);
    }

    static Duration age(String text) {
        Matcher parts = AGE.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    Text.quote(text) + " is no age; write a whole number and s, m (minutes), h, d or w, such as 7d");
        }
        long[] seconds = {1, 60, 3600, 86_400, 604_800};
        return Duration.ofSeconds(Long.parseLong(parts.group(1)) * seconds["smhdw".indexOf(parts.group(2))]);
    }

    /** A bare number is refused, because whoever means 5 GB and writes 5 would lose the whole cache. */
    static long size(String text) {
        Matcher parts = SIZE.matcher(text.toLowerCase(Locale.ROOT));
        if (!parts.matches() || (parts.group(2) == null && parts.group(4).isEmpty() && !text.equals("0"))) {
            throw new IllegalArgumentException(
                    Text.quote(text) + " is no size; write a number and a unit, such as 500MB or 2GiB");
        }
        int power = parts.group(2) == null ? 0 : "kmgt".indexOf(parts.group(2)) + 1;
        BigDecimal unit =
                BigDecimal.valueOf("i".equals(parts.group(3)) ? 1024 : 1000).pow(power);
        return new BigDecimal(parts.group(1))
                .multiply(unit)
                .min(BigDecimal.valueOf(Long.MAX_VALUE))
                .longValue();
    }
}
