// Prints each token of stdin with its innermost scope, as VS Code's own engine finds them.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";

const require = createRequire(import.meta.url);
/** @type {typeof import("vscode-textmate")} */
const textmate = require("vscode-textmate");
/** @type {typeof import("vscode-oniguruma")} */
const oniguruma = require("vscode-oniguruma");

await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
const file = new URL("../../../../editors/syntaxes/ceu.tmLanguage.json", import.meta.url);
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(readFileSync(file, "utf8")),
});
const grammar = await registry.loadGrammar("source.ceu");
if (!grammar) throw new Error("the grammar does not load");

let state = textmate.INITIAL;
for (const line of readFileSync(0, "utf8").split("\n")) {
  const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
  state = ruleStack;
  for (const { startIndex, endIndex, scopes } of tokens) {
    const text = line.slice(startIndex, endIndex).trim();
    if (text) process.stdout.write(`${scopes[scopes.length - 1].replace(/\.ceu$/, "")}: ${text}\n`);
  }
}
