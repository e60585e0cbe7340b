package dev.modus.internal.lang.syntax;

/** The kinds of token. */
public enum Token {
    NAME("a name"),
    STRING("a string"),
    NECK("`:-`"),
    COLONS("`::`"),
    DOT("`.`"),
    COMMA("`,`"),
    SEMICOLON("`;`"),
    ARROW("`->`"),
    BANG("`!`"),
    EQUALS("`=`"),
    NOT_EQUALS("`!=`"),
    OPEN("`(`"),
    CLOSE("`)`"),
    OPEN_LIST("`[`"),
    CLOSE_LIST("`]`"),
    /** Text that is no token. The lexer has reported it. */
    INVALID("invalid text"),
    END("the end");

    private final String description;

    Token(String description) {
        this.description = description;
    }

    @Override
    public String toString() {
        return description;
    }
}
