package dev.modus.cli.lsp;

import dev.modus.cli.lsp.EditorState.OpenDocument;
import dev.modus.internal.editor.Completions;
import dev.modus.internal.editor.Description;
import dev.modus.internal.editor.EditorWorkspace;
import dev.modus.internal.editor.Navigation;
import dev.modus.internal.editor.Reformatting;
import dev.modus.internal.editor.Renaming;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionList;
import org.eclipse.lsp4j.CompletionParams;
import org.eclipse.lsp4j.DefinitionParams;
import org.eclipse.lsp4j.DidChangeTextDocumentParams;
import org.eclipse.lsp4j.DidCloseTextDocumentParams;
import org.eclipse.lsp4j.DidOpenTextDocumentParams;
import org.eclipse.lsp4j.DidSaveTextDocumentParams;
import org.eclipse.lsp4j.DocumentFormattingParams;
import org.eclipse.lsp4j.DocumentSymbol;
import org.eclipse.lsp4j.DocumentSymbolParams;
import org.eclipse.lsp4j.Hover;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.LocationLink;
import org.eclipse.lsp4j.PrepareRenameDefaultBehavior;
import org.eclipse.lsp4j.PrepareRenameParams;
import org.eclipse.lsp4j.PrepareRenameResult;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.ReferenceParams;
import org.eclipse.lsp4j.RenameParams;
import org.eclipse.lsp4j.SymbolInformation;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.TextDocumentItem;
import org.eclipse.lsp4j.TextDocumentPositionParams;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.WorkspaceEdit;
import org.eclipse.lsp4j.jsonrpc.ResponseErrorException;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.jsonrpc.messages.Either3;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.jspecify.annotations.Nullable;

/**
 * Follows the open documents, and answers the requests about them. LSP4J calls it on the one thread that reads messages.
 * A request is answered on another, from the state that it arrived in.
 */
final class DocumentService implements TextDocumentService {
    private static final Duration HOVER_TIME_LIMIT = Duration.ofMillis(250);
    private static final Duration COMPLETION_TIME_LIMIT = Duration.ofMillis(100);

    private interface Question<T> {
        @Nullable
        T answer(EditorState state, OpenDocument document, int offset);
    }

    private final Executor requests;
    private final Consumer<EditorState> changes;
    private final Executor searches = Workers.single("search");
    private final AtomicBoolean searchIsWaiting = new AtomicBoolean();
    private EditorState latest;
    private boolean takesSymbolTrees;

    DocumentService(EditorState initial, Executor requests, Consumer<EditorState> changes) {
        this.latest = initial;
        this.requests = requests;
        this.changes = changes;
    }

    void initialize(EditorState initial, boolean takesSymbolTrees) {
        this.latest = initial;
        this.takesSymbolTrees = takesSymbolTrees;
    }

    @Override
    public void didOpen(DidOpenTextDocumentParams params) {
        TextDocumentItem document = params.getTextDocument();
        turnTo(latest.with(document.getUri(), document.getVersion(), document.getText()));
    }

    /** The server asks for whole texts, so only the last change counts. */
    @Override
    public void didChange(DidChangeTextDocumentParams params) {
        var document = params.getTextDocument();
        params.getContentChanges().stream()
                .reduce((earlier, later) -> later)
                .ifPresent(last -> turnTo(latest.with(document.getUri(), document.getVersion(), last.getText())));
    }

    @Override
    public void didClose(DidCloseTextDocumentParams params) {
        turnTo(latest.without(params.getTextDocument().getUri()));
    }

    @Override
    public void didSave(DidSaveTextDocumentParams params) {
        searchAgain();
    }

    /** Searches in the background. The publisher's next look at the disk takes up what was found. */
    void searchAgain() {
        EditorWorkspace workspace = latest.workspace();
        if (!searchIsWaiting.getAndSet(true)) {
            searches.execute(() -> {
                searchIsWaiting.set(false);
                workspace.searchAgain();
            });
        }
    }

    private void turnTo(EditorState state) {
        latest = state;
        changes.accept(state);
    }

    @Override
    public CompletableFuture<Either<List<CompletionItem>, CompletionList>> completion(CompletionParams params) {
        return atCursor(
                params,
                (state, document, offset) -> Either.forRight(ProtocolItems.completions(
                        Completions.at(state.workspace(), document.path(), offset, COMPLETION_TIME_LIMIT), state)));
    }

    @Override
    public CompletableFuture<Hover> hover(HoverParams params) {
        return atCursor(
                params,
                (state, document, offset) -> Description.at(
                                state.workspace(), document.path(), offset, HOVER_TIME_LIMIT)
                        .map(found -> new Hover(ProtocolItems.markdown(found.markdown()), state.range(found.span())))
                        .orElse(null));
    }

    @Override
    public CompletableFuture<Either<List<? extends Location>, List<? extends LocationLink>>> definition(
            DefinitionParams params) {
        return atCursor(
                params,
                (state, document, offset) -> Either.forLeft(
                        locations(Navigation.definition(state.workspace(), document.path(), offset), state)));
    }

    @Override
    public CompletableFuture<List<? extends Location>> references(ReferenceParams params) {
        boolean withDefinitions =
                params.getContext() == null || params.getContext().isIncludeDeclaration();
        return atCursor(
                params,
                (state, document, offset) -> locations(
                        Navigation.references(state.workspace(), document.path(), offset, withDefinitions), state));
    }

    private static List<Location> locations(List<Span> spans, EditorState state) {
        return spans.stream().map(state::location).toList();
    }

    @Override
    public CompletableFuture<Either3<Range, PrepareRenameResult, PrepareRenameDefaultBehavior>> prepareRename(
            PrepareRenameParams params) {
        return atCursor(params, (state, document, offset) -> {
            Span name = new Renaming(state.workspace(), document.path(), offset).span();
            return Either3.forSecond(new PrepareRenameResult(state.range(name), name.text()));
        });
    }

    @Override
    public CompletableFuture<WorkspaceEdit> rename(RenameParams params) {
        return atCursor(params, (state, document, offset) -> {
            Map<String, List<TextEdit>> edits = new LinkedHashMap<>();
            List<Span> places = new Renaming(state.workspace(), document.path(), offset).to(params.getNewName());
            for (Location place : locations(places, state)) {
                edits.computeIfAbsent(place.getUri(), first -> new ArrayList<>())
                        .add(new TextEdit(place.getRange(), params.getNewName()));
            }
            return new WorkspaceEdit(edits);
        });
    }

    @Override
    public CompletableFuture<List<Either<SymbolInformation, DocumentSymbol>>> documentSymbol(
            DocumentSymbolParams params) {
        boolean asTree = takesSymbolTrees;
        return about(
                params.getTextDocument(),
                (state, document) -> Navigation.headings(state.workspace(), document.path()).stream()
                        .map(heading -> ProtocolItems.symbol(heading, asTree, state))
                        .toList());
    }

    @Override
    public CompletableFuture<List<? extends TextEdit>> formatting(DocumentFormattingParams params) {
        return about(
                params.getTextDocument(),
                (state, document) -> Reformatting.of(state.workspace(), document.path()).stream()
                        .map(change -> new TextEdit(
                                state.range(change.replaced()), change.text().replace("\n", document.lineEnd())))
                        .toList());
    }

    private <T> CompletableFuture<T> atCursor(TextDocumentPositionParams params, Question<T> question) {
        return about(
                params.getTextDocument(),
                (state, document) -> question.answer(state, document, state.offset(document, params.getPosition())));
    }

    /** The answer is null for a document that is no open Modusfile. */
    private <T> CompletableFuture<T> about(
            TextDocumentIdentifier id, BiFunction<EditorState, OpenDocument, @Nullable T> question) {
        EditorState state = latest;
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return state.modusfile(id.getUri())
                                .map(document -> question.apply(state, document))
                                .orElse(null);
                    } catch (ModusException refused) {
                        String reason = refused.diagnostics().get(0).message();
                        throw new ResponseErrorException(
                                new ResponseError(ResponseErrorCode.RequestFailed, reason, null));
                    }
                },
                requests);
    }
}
