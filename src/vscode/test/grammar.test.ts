// The grammars, through the tokenizer that VS Code uses.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { parseRawGrammar, Registry } from "vscode-textmate";
import manifest from "../package.json";

const engine = loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new Registry({
  onigLib: engine.then(() => ({ createOnigScanner, createOnigString })),
  loadGrammar: async (scope) => {
    const path = manifest.contributes.grammars.find((own) => own.scopeName === scope)?.path;
    return path ? parseRawGrammar(readFileSync(path, "utf8"), path) : null;
  },
});

/** Each token that has a scope, as `text:first word of the scope`. */
async function scopes(scope: string, line: string): Promise<string> {
  const tokens = (await registry.loadGrammar(scope))?.tokenizeLine(line, null).tokens ?? [];
  const marked = tokens.filter((token) => token.scopes.length > 1);
  return marked
    .map((token) => `${line.slice(token.startIndex, token.endIndex)}:${token.scopes.at(-1)?.split(".")[0]}`)
    .join(" ");
}

test("λ+ has keywords, literals, types and comments", async () => {
  assert.equal(
    await scopes("source.lambdaplus", "fun f with x: Int = λy. Nil // if"),
    "fun:keyword f:entity with:keyword Int:support =:keyword λ:keyword Nil:constant // if:comment",
  );
});

test("a name may hold a keyword or a digit", async () => {
  assert.equal(await scopes("source.lambdaplus", "let' x1 inner mu 12"), "12:constant");
});

test("a command takes its line", async () => {
  assert.equal(await scopes("source.lambdaplus", "#load if.lp"), "#load:keyword  if.lp:string");
});

test("each sibling has its own words", async () => {
  assert.equal(
    await scopes("source.lambdaplus.k", "mu fix /* 1 */"),
    "mu:keyword /*:comment  1 :comment */:comment",
  );
  assert.equal(await scopes("source.lambdaplus.untyped", "cons nil then"), "cons:keyword nil:constant");
  assert.equal(await scopes("source.lambdaplus.typed", "case cons true"), "case:keyword true:constant");
});
