package dev.modus.cli.lsp;

import dev.modus.internal.editor.Completions;
import dev.modus.internal.editor.Navigation.Heading;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionItemKind;
import org.eclipse.lsp4j.CompletionList;
import org.eclipse.lsp4j.DocumentSymbol;
import org.eclipse.lsp4j.MarkupContent;
import org.eclipse.lsp4j.MarkupKind;
import org.eclipse.lsp4j.SymbolInformation;
import org.eclipse.lsp4j.SymbolKind;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.jsonrpc.messages.Either;

/** Turns completions and headings into the protocol's items. */
final class ProtocolItems {
    private ProtocolItems() {}

    static MarkupContent markdown(String text) {
        return new MarkupContent(MarkupKind.MARKDOWN, text);
    }

    /** The list is always marked as incomplete: it holds only what fits the typed text, so each key needs a new one. */
    static CompletionList completions(List<Completions.Candidate> candidates, EditorState state) {
        List<CompletionItem> items = new ArrayList<>();
        for (Completions.Candidate candidate : candidates) {
            CompletionItem item = new CompletionItem(candidate.text());
            item.setKind(
                    switch (candidate.kind()) {
                        case PREDICATE -> CompletionItemKind.Function;
                        case OPERATOR -> CompletionItemKind.Method;
                        case VARIABLE -> CompletionItemKind.Variable;
                        case VALUE -> CompletionItemKind.Value;
                        case DIRECTIVE -> CompletionItemKind.Keyword;
                    });
            item.setTextEdit(Either.forLeft(new TextEdit(state.range(candidate.replaced()), candidate.text())));
            item.setSortText(String.format(Locale.ROOT, "%04d", items.size()));
            if (!candidate.detail().isEmpty()) {
                item.setDetail(candidate.detail());
                item.setDocumentation(markdown(candidate.help()));
            }
            items.add(item);
        }
        return new CompletionList(true, items);
    }

    @SuppressWarnings("deprecation") // An editor that takes no tree of symbols must get the older form.
    static Either<SymbolInformation, DocumentSymbol> symbol(Heading heading, boolean asTree, EditorState state) {
        SymbolKind kind = switch (heading.type()) {
            case CLAUSE -> heading.isRule() ? SymbolKind.Function : SymbolKind.Constant;
            case OPERATOR_CLAUSE -> SymbolKind.Operator;
            case FACTS -> SymbolKind.Array;
            case PARAM -> SymbolKind.Variable;
            case TEST, DEFAULT -> SymbolKind.Event;
            case INCLUDE -> SymbolKind.File;
        };
        return asTree
                ? Either.forRight(new DocumentSymbol(
                        heading.title(), kind, state.range(heading.span()), state.range(heading.name())))
                : Either.forLeft(new SymbolInformation(heading.title(), kind, state.location(heading.span())));
    }
}
