// Runs the grammar in the engine that VS Code itself uses.
const assert = require("node:assert");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const grammar = new textmate.Registry({
  onigLib: oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: async () => require("./modusfile.tmLanguage.json"),
}).loadGrammar("source.modusfile");

/** Each piece of text that has a scope, as "text: scope", and whether all that was opened is closed at the end. */
async function tokenise(text) {
  const tokens = [];
  let state = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const result = (await grammar).tokenizeLine(line, state);
    for (const { startIndex, endIndex, scopes } of result.tokens.filter((token) => token.scopes.length > 1)) {
      tokens.push(`${line.slice(startIndex, endIndex)}: ${scopes.at(-1).replace(".modusfile", "")}`);
    }
    state = result.ruleStack;
  }
  return { tokens, closed: state.depth === 1 };
}

const cases = {
  'app(mode) :- base, mode = f"a"->run("# no. comment")::no_cache. # yes': [
    "app: entity.name.function",
    "mode: variable.other",
    "base: entity.name.function.call",
    "->: keyword.operator.logical",
    "# no. comment: string.quoted.double",
    "no_cache: support.function.operator",
    "# yes: comment.line.number-sign",
  ],
  "Steps::twice(N) :- Steps.": ["Steps: variable.parameter", "twice: entity.name.function", "N: variable.other"],
  'p :- run(f"${V} \\${W} $X \\q").': ["V: variable.other", "\\$: constant.character.escape", "{W} $X : string.quoted.double", "\\q: invalid.illegal.escape"],
  'p :- run("${V}").': ["${V}: string.quoted.double"],
  'p :- run(f"""\n  \\n ${V} "hi"""").\nq.': ["  \\n : string.quoted.triple", "V: variable.other", "q: entity.name.function"],
  ':- test("t", !app(X)).': ["test: keyword.control.directive", "app: entity.name.function.call", "X: variable.other"],
};

for (const [text, expected] of Object.entries(cases)) {
  test(JSON.stringify(text), async () => {
    const { tokens, closed } = await tokenise(text);
    assert.deepStrictEqual(expected.filter((token) => !tokens.includes(token)), [], tokens.join("\n"));
    assert.ok(closed);
  });
}

test("every example is read to its end with nothing marked as illegal", async () => {
  const examples = path.join(__dirname, "../../examples");
  const files = fs.readdirSync(examples, { recursive: true }).filter((file) => file.endsWith("Modusfile"));
  assert.ok(files.length > 0);
  for (const file of files) {
    const { tokens, closed } = await tokenise(fs.readFileSync(path.join(examples, file), "utf8"));
    assert.ok(closed, file);
    assert.deepStrictEqual(tokens.filter((token) => token.endsWith("invalid.illegal.escape")), [], file);
  }
});
