package dev.modus.internal.transport.net;

import java.util.AbstractMap;
import java.util.Map;
import java.util.Set;

/**
 * Environment variables that come with a {@link RequestLog}. Every client is made from an environment, so the log
 * reaches all the clients of one builder, and no others.
 */
public final class LoggedEnvironment extends AbstractMap<String, String> {
    private final Map<String, String> variables;
    private final RequestLog log;

    /** Copies the variables. */
    public LoggedEnvironment(Map<String, String> variables, RequestLog log) {
        this.variables = Map.copyOf(variables);
        this.log = log;
    }

    /** The log of an environment, which is silent for a plain map. */
    public static RequestLog logOf(Map<String, String> environment) {
        return environment instanceof LoggedEnvironment logged ? logged.log : RequestLog.SILENT;
    }

    @Override
    public Set<Map.Entry<String, String>> entrySet() {
        return variables.entrySet();
    }
}
