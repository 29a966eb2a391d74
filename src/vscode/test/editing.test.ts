// What counts as a word, and where Enter indents.

import assert from "node:assert/strict";
import { test } from "node:test";
import common from "../configuration/common.json";
import k from "../configuration/k.json";

test("a word may have primes, and ends at a λ", () => {
  for (const { wordPattern } of [common, k]) {
    const words = "λx'.größe x''+12".match(new RegExp(wordPattern.pattern, `g${wordPattern.flags}`));
    assert.deepEqual(words, ["x'", "größe", "x''", "12"]);
  }
});

test("Enter indents after the start of a body, and not after a comment that looks like one", () => {
  for (const { onEnterRules } of [common, k]) {
    const action = (line: string) =>
      onEnterRules.find((rule) => !rule.afterText && new RegExp(rule.beforeText).test(line))?.action.indent;
    for (const line of ["let x =", "| Nil -> // none", "lambda x.", "if a then"])
      assert.equal(action(line), "indent");
    for (const line of ["let x = 1 in", "1 // The end.", "x'then", "this"])
      assert.equal(action(line), undefined);
  }
});
