package dev.modus.cli;

import dev.modus.Program;
import dev.modus.Query;
import dev.modus.plan.Platform;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options for solving a query in a command that contacts no builder. */
final class QueryOptions {
    @Option(
            names = "--platform",
            paramLabel = "OS/ARCH",
            converter = PlatformConverter.class,
            order = 800,
            description = "What target_platform gives (Linux on this machine's processor).")
    private Platform platform = Platform.host();

    Query query(Program program, String goal, Console console) {
        return configure(program.query(goal), console);
    }

    Query configure(Query query, Console console) {
        return query.platform(platform).onWarning(console::report);
    }

    static final class PlatformConverter implements ITypeConverter<Platform> {
        @Override
        public Platform convert(String text) {
            try {
                return Platform.parse(text);
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException(
                        text.contains(",") ? "this command takes one platform at a time" : e.getMessage());
            }
        }
    }
}
