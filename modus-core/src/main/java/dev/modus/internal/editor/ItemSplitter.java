package dev.modus.internal.editor;

import dev.modus.internal.lang.syntax.Lexeme;
import dev.modus.internal.lang.syntax.Token;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * Cuts a file's tokens into clauses and directives. One that lacks its final dot ends where the text cannot belong to
 * it any more, at a token in the first column. A valid file is always cut as the parser cuts it.
 */
final class ItemSplitter {
    private static final Set<Token> ENDS_A_GOAL =
            EnumSet.of(Token.NAME, Token.STRING, Token.CLOSE, Token.CLOSE_LIST, Token.INVALID);

    private ItemSplitter() {}

    static List<List<Lexeme>> split(List<Lexeme> tokens) {
        List<List<Lexeme>> items = new ArrayList<>();
        for (int start = 0; start < tokens.size(); ) {
            int end = endOfItem(tokens, start);
            items.add(tokens.subList(start, end));
            start = end;
        }
        return items;
    }

    private static int endOfItem(List<Lexeme> tokens, int start) {
        boolean isDirective = tokens.get(start).token() == Token.NECK;
        boolean hasNeck = isDirective;
        boolean inArguments = false;
        int lastAtMargin = start;
        for (int i = start + 1; i < tokens.size(); i++) {
            Token previous = tokens.get(i - 1).token();
            Token token = tokens.get(i).token();
            if (previous == Token.DOT) {
                return i;
            } else if (token == Token.NECK && (hasNeck || inArguments)) {
                // An item has one `:-`. This one starts a directive, or follows the head of the next rule.
                return tokens.get(i).isAtMargin() || lastAtMargin == start ? i : lastAtMargin;
            } else if (token == Token.NECK) {
                hasNeck = true;
            } else if (token == Token.NAME && tokens.get(i).isAtMargin()) {
                boolean isCall = i + 1 < tokens.size() && tokens.get(i + 1).token() == Token.OPEN;
                if (ENDS_A_GOAL.contains(previous) || (inArguments && isCall)) {
                    return i;
                }
                lastAtMargin = i;
            } else if (token == Token.OPEN) {
                inArguments = previous == Token.NAME && !(isDirective && i == start + 2);
            } else if (token == Token.CLOSE) {
                inArguments = false;
            }
        }
        return tokens.size();
    }
}
