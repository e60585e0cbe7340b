package dev.modus.cli.lsp;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.modus.cli.lsp.EditorState.OpenDocument;
import dev.modus.internal.editor.Findings;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.Span;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Consumer;
import org.eclipse.lsp4j.DiagnosticRelatedInformation;
import org.eclipse.lsp4j.DiagnosticSeverity;
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import org.jspecify.annotations.Nullable;

/**
 * Checks the programs after each change, and sends their diagnostics. Changes that pile up are checked once.
 *
 * <p>The checks that solve can take seconds, so they have a thread of their own. If they do not end at once, the other
 * findings go out first. They do not always go out first, because the solver's warnings would blink at each key.
 */
final class DiagnosticPublisher implements AutoCloseable {
    private static final long MILLIS_FOR_SOLVING = 25;
    // Not every editor can watch files, so the server looks for changes on the disk itself.
    private static final long MILLIS_BETWEEN_POLLS = 2000;

    /** One check of one state. */
    private static final class Round {
        final EditorState state;
        final Findings findings;
        volatile boolean isDone;

        Round(EditorState state) {
            this.state = state;
            this.findings = new Findings(state.workspace());
        }
    }

    private final Consumer<PublishDiagnosticsParams> client;
    private final Consumer<Throwable> failures;
    private final ScheduledExecutorService reading = Workers.single("read");
    private final ScheduledExecutorService solving = Workers.single("solve");
    private final Map<String, PublishDiagnosticsParams> shown = new HashMap<>();
    private volatile @Nullable EditorState latest;
    private volatile @Nullable Round current;

    @SuppressWarnings("FutureReturnValueIgnored") // Each task reports its own failure.
    DiagnosticPublisher(Consumer<PublishDiagnosticsParams> client, Consumer<Throwable> failures) {
        this.client = client;
        this.failures = failures;
        reading.scheduleWithFixedDelay(guarded(this::check), MILLIS_BETWEEN_POLLS, MILLIS_BETWEEN_POLLS, MILLISECONDS);
    }

    void changed(EditorState state) {
        latest = state;
        reading.execute(guarded(this::check));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Each task reports its own failure.
    private void check() {
        EditorState state = latest;
        Round last = current;
        if (state == null) {
            return;
        }
        Round round = new Round(state);
        if (last != null && last.state.equals(state) && last.findings.isSameAs(round.findings)) {
            return;
        }
        current = round;
        Map<Path, List<Diagnostic>> quick = round.findings.quick();
        solving.execute(guarded(() -> {
            if (isWanted(round)) {
                publish(round, round.findings.all(), true);
            }
        }));
        reading.schedule(guarded(() -> publish(round, quick, false)), MILLIS_FOR_SOLVING, MILLISECONDS);
    }

    private boolean isWanted(Round round) {
        return round.equals(current) && round.state.equals(latest) && !round.isDone;
    }

    private synchronized void publish(Round round, Map<Path, List<Diagnostic>> findings, boolean isAll) {
        if (!isWanted(round)) {
            return;
        }
        round.isDone = isAll;
        EditorState state = round.state;
        Map<String, PublishDiagnosticsParams> next = new LinkedHashMap<>();
        // Each version of an open Modusfile gets an answer, even an empty one.
        for (OpenDocument document : state.documents()) {
            if (state.modusfile(document.uri()).isPresent()) {
                next.put(document.uri(), new PublishDiagnosticsParams(document.uri(), List.of(), document.version()));
            }
        }
        findings.forEach((file, found) -> next.computeIfAbsent(state.uri(file.toString()), DiagnosticPublisher::none)
                .setDiagnostics(found.stream().map(each -> convert(each, state)).toList()));
        shown.keySet().stream().filter(uri -> !next.containsKey(uri)).forEach(uri -> client.accept(none(uri)));
        next.values().stream()
                .filter(each -> !each.equals(shown.get(each.getUri())))
                .forEach(client);
        shown.clear();
        shown.putAll(next);
    }

    private static PublishDiagnosticsParams none(String uri) {
        return new PublishDiagnosticsParams(uri, List.of());
    }

    private static org.eclipse.lsp4j.Diagnostic convert(Diagnostic finding, EditorState state) {
        StringBuilder message = new StringBuilder(finding.message());
        List<DiagnosticRelatedInformation> related = new ArrayList<>();
        for (Diagnostic.Note note : finding.notes()) {
            Span place = note.span();
            if (place == null) {
                message.append("\nnote: ").append(note.message());
            } else {
                related.add(new DiagnosticRelatedInformation(
                        state.location(place), Text.withoutCredentials(note.message())));
            }
        }
        if (finding.help() != null) {
            message.append("\nhelp: ").append(finding.help());
        }
        DiagnosticSeverity severity = switch (finding.severity()) {
            case ERROR -> DiagnosticSeverity.Error;
            case WARNING -> DiagnosticSeverity.Warning;
            case NOTICE -> DiagnosticSeverity.Information;
        };
        var converted = new org.eclipse.lsp4j.Diagnostic(
                state.range(Objects.requireNonNull(finding.span())),
                Text.withoutCredentials(message.toString()),
                severity,
                "modus");
        converted.setRelatedInformation(related.isEmpty() ? null : related);
        return converted;
    }

    private Runnable guarded(Runnable task) {
        return () -> {
            try {
                task.run();
            } catch (RuntimeException | Error e) {
                if (!reading.isShutdown()) {
                    failures.accept(e);
                }
            }
        };
    }

    /** Nothing is sent after this returns. */
    @Override
    public synchronized void close() {
        latest = null;
        reading.shutdownNow();
        solving.shutdownNow();
    }
}
