import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { User } from "./browser";
import { browser, visit } from "./visit";

visit("every example gives the native answers", async (user) => {
  const paths = readdirSync("../../programs", { recursive: true, encoding: "utf8" });
  const examples = paths.filter((path) => /\.(lp|lambda|ulc|tlc)$/.test(path) && !path.startsWith("bench"));
  assert.ok(examples.length > 20);
  for (const path of examples) {
    const native = (...words: string[]) =>
      spawnSync("../../target/debug/lambdaplus", words, { encoding: "utf8" });
    const [run, tested] = [native(`../../programs/${path}`), native("test", `../../programs/${path}`)];
    await user.pick(basename(path));
    await user.press("Run");
    const values = await user.answer(".result:not(:has(> .faint:first-child))");
    // A native run ends at the first error that a check expects, and the page goes on.
    // On a screen, a function shows its helpers by name.
    const withoutFunctions = (text: string) => text.trim().replace(/^lambda .*/gm, "lambda");
    assert.ok(withoutFunctions(values).startsWith(withoutFunctions(run.stdout)), path);
    assert.ok(values.endsWith(`\n${tested.stdout.split(", in ")[0]}`), path);
    assert.equal(await user.answer(".error"), "", path);
  }
});

visit("the prompt has definitions, unfinished entries, history and completion", async (user) => {
  assert.equal(await user.enter("fun double with x ="), "");
  assert.equal(await user.prompt.inputValue(), "fun double with x =\n");
  await user.prompt.pressSequentially("x + x\n");
  assert.equal(await user.answer(), "double = lambda x. x + x");
  await user.prompt.pressSequentially(":type dou");
  await user.prompt.press("Tab");
  await user.page.waitForFunction(() => document.querySelector("textarea")?.value === ":type double");
  await user.prompt.press("Enter");
  assert.equal(await user.answer(), "Int -> Int");
  await user.prompt.press("ArrowUp");
  assert.equal(await user.prompt.inputValue(), ":type double");
  await user.enter(":quit");
  assert.equal(await user.enter(":lang k\n7 / 2").then((text) => text.at(-1)), "3");
});

visit("Stop keeps the definitions, those of the stopped file too", async (user) => {
  await user.enter("let before = 41");
  await user.write("let early = 1\nfun rec loop with n = loop n\nloop 0");
  await user.press("Run");
  await user.type("let waiting = 1");
  await user.page.waitForTimeout(700);
  await user.press("Stop");
  assert.equal(await user.prompt.inputValue(), "let waiting = 1\n");
  assert.match(await user.answer(), /Interrupted/);
  assert.equal(await user.enter("before + early"), "42");
});

visit("recursion goes a million deep, and passing a limit costs nothing", async (user) => {
  await user.enter("fun rec sum with n = if n = 0 then 0 else n + sum (n - 1)");
  assert.equal(await user.enter("sum 1000000"), "500000500000");
  assert.match(await user.enter("sum (0 - 1)"), /depth limit of 2,000,000/);
  assert.match(await user.enter("fun rec grow with l = grow (1 :: l) in grow Nil"), /limit of 512 MiB/);
  const nested = (open: string, close: string, depth: number) =>
    `${open.repeat(depth)}1${close.repeat(depth)}`;
  assert.equal(await user.enter(nested("(", ")", 100)), "1");
  assert.equal(await user.enter(nested("match Nil with Nil -> ", " | h :: t -> 0 end", 100)), "1");
  assert.match(await user.enter(nested("(", ")", 5000)), /limit of 100 levels/);
  assert.match(await user.enter(`${"1 :: ".repeat(5000)}Nil`), /limit of 1,200 levels/);
  // This engine's frames are large, so the browser's own stack may end before the count does.
  assert.match(
    await user.enter(":set engine map\nsum 100000\n:set engine env"),
    /1,200 levels|past the stack/,
  );
  assert.equal(await user.enter(`${"1 + ".repeat(1100)}1`), "1101");
  await user.enter("let late = 5");
  await user.type("fix x is x");
  await user.press("Stop");
  assert.match(await user.answer(), /Interrupted/);
  assert.equal(await user.enter("late + sum 1000000"), "500000500005");
});

visit("a derivation folds and copies, and the stepper goes both ways", async (user) => {
  await user.enter(":trace (1 + 2) * 4");
  assert.equal(await user.log.locator(".conclusion").count(), 5);
  await user.press("1 + 2 ⇓ 3");
  assert.equal(await user.log.locator(".conclusion").count(), 3);
  await user.press("Copy LaTeX");
  await user.page.getByText("Copied").waitFor();
  assert.match(await user.page.evaluate(() => navigator.clipboard.readText()), /BinaryInfC/);

  await user.enter(":step (1 + 2) * 4");
  const redex = () => user.log.locator("mark").textContent();
  await user.press("Next");
  assert.equal(await redex(), "3 * 4");
  await user.press("Back");
  assert.match((await redex()) ?? "", /^\(?1 \+ 2\)?$/);
  await user.press("Tree");
  await user.answer();
  assert.deepEqual(await user.log.locator(".node").allTextContents(), ["App", "Var fact", "Int 3"]);
});

visit("the editor has colours, errors, types and formatting", async (user) => {
  await user.write("let 𝑥=1\nlet f=lambda n.n<𝑥+nobody");
  assert.equal(await user.program.locator(".cm-lintRange-warning").textContent(), "nobody");
  await user.write("let f=lambda n.n<1");
  await user.press("Format");
  await user.program.getByText("let f = lambda n. n < 1").waitFor();
  await user.program.locator(".function").hover();
  assert.equal(await user.page.locator(".hover").textContent(), "f: Int -> Bool");
});

visit("a program is opened, kept over a reload, saved and shared as text", async (user) => {
  const text = "// <img src=x onerror=alert(1)> λ\n6 * 7";
  const buffer = Buffer.from(`\ufeff${text}`, "utf16le");
  await user.page.locator("#chooser").setInputFiles({ name: "mine.lp", mimeType: "text/plain", buffer });
  await user.program.getByText("onerror").waitFor();
  await user.page.reload();
  const [saved] = await Promise.all([user.page.waitForEvent("download"), user.press("Save")]);
  assert.deepEqual([saved.suggestedFilename(), readFileSync(await saved.path())], ["mine.lp", buffer]);

  await user.share();
  const other = new User(await browser.newPage());
  await other.page.goto(user.page.url());
  await other.sees(text);
  assert.equal(await other.log.locator(".echo").count(), 0);
  assert.match(await other.enter('"<img src=x>"'), /<img src=x>/);
  assert.equal(await other.page.locator("main img[src]").count(), 0);
});

visit("Run reports a file's checks and marks them, also past an error or a loop", async (user) => {
  const lines = ["1 + true // expect: error", "let a = 2", "a // expect: 2", "a // expect: 3"];
  await user.write(lines.join("\n"));
  await user.press("Run");
  assert.match(await user.answer(), /2 passed, 1 failed$/);
  assert.deepEqual(await user.marked("right"), [lines[0], lines[2]]);
  assert.deepEqual(await user.marked("wrong"), [lines[3]]);
  assert.equal(await user.enter("a"), "2");
  await user.write("fun rec f with n = f n\nf 1 // expect: 1\n2 // expect: 2");
  assert.deepEqual(await user.marked("wrong"), []);
  await user.press("Run");
  assert.match(await user.answer(), /1 passed, 1 failed$/);
});

visit("a derivation is verified, and what the prompt writes is a file", async (user) => {
  await user.enter(":trace --format outline --out sum.txt 1 + 2");
  await user.pick("sum.txt");
  await user.press("Run");
  assert.match(await user.answer(), /^Correct/);
  await user.write("1 + 2 => 4 [Arith]\n  1 => 1 [Int]\n  2 => 2 [Int]");
  await user.press("Run");
  assert.match(await user.answer(), /Not correct/);
  assert.deepEqual(await user.marked("wrong"), ["1 + 2 => 4 [Arith]"]);
  assert.equal(await user.program.locator(".cm-lintRange-error").count(), 0);
  assert.match(await user.enter("let a = 6\n:save a.lp\n:reset\n:load a.lp\na * 7"), /42$/);
  assert.deepEqual(await user.ownFiles(), ["a.lp", "program.lp", "sum.txt"]);
  await user.enter(":edit b.lp");
  assert.equal(await user.picker.inputValue(), "b.lp");
  assert.doesNotMatch(
    await user.enter(":help keys\n:quit\nb.lp\n:set max-depth 1\n:load program.lp"),
    /Ctrl-D|shell|`--/,
  );
});

visit("every example in the help runs by itself", async (user) => {
  let count = 0;
  for (const chapter of ["Tutorial", "Bugs", "Closures", "Homework", "Reference"]) {
    const examples = user.page.locator(".example:has(button:text('Try it'))");
    const open = async () => {
      await user.page.evaluate(() => localStorage.clear());
      await user.page.reload();
      await user.press("Help");
      await user.press(chapter);
    };
    await open();
    // The last first, so that none can lean on an earlier one.
    for (const example of (await examples.all()).toReversed()) {
      if (!(await example.isVisible())) await user.press("Help");
      const [shown, before] = [
        await example.locator("pre").innerText(),
        await user.log.locator(".error").count(),
      ];
      await example.getByRole("button").click();
      await user.enter(":reset");
      const errors = (await user.log.locator(".error").allTextContents()).slice(before);
      assert.equal(errors.length, shown.match(/error: /g)?.length ?? 0, `${shown}\n${errors}`);
      count++;
    }
  }
  assert.ok(count > 40);
});

visit("a picture opens to fit its pane, and the stepper's controls stay in sight", async (user) => {
  const isInside = (selector: string) =>
    user.log.evaluate((log, selector) => {
      const [outer, inner] = [log, [...log.querySelectorAll(selector)].at(-1)].map((one) =>
        one?.getBoundingClientRect(),
      );
      return (
        outer &&
        inner &&
        inner.left >= outer.left &&
        inner.right <= outer.right &&
        inner.top >= outer.top &&
        inner.bottom <= outer.bottom
      );
    }, selector);
  for (const viewport of [
    { width: 1366, height: 768 },
    { width: 390, height: 760 },
  ]) {
    await user.page.setViewportSize(viewport);
    for (const [view, part] of [
      ["Trace", ".drawing > * > .conclusion"],
      ["Type", ".drawing > * > .conclusion"],
      ["Tree", ".drawing"],
      ["Step", "figcaption"],
    ] as const) {
      await user.press(view);
      await user.answer();
      await user.page.evaluate(() => new Promise(requestAnimationFrame));
      assert.ok(await isInside(part), view);
      assert.ok(
        await user.log
          .locator(".canvas")
          .last()
          .evaluate((one) => one.scrollWidth <= one.clientWidth),
        view,
      );
    }
  }
  await user.enter("fun double with x = x + x\n:step double (1 + 1) * 5");
  await user.press("Next");
  await user.press("Over");
  assert.equal(await user.log.locator(".stage").last().textContent(), "4 * 5");
});

visit("a phone's keyboard leaves room to type, and Tab soon reaches the prompt", async (user) => {
  await user.press("Trace");
  await user.answer();
  await user.program.focus();
  for (const key of ["Tab", "Tab", "7"]) await user.page.keyboard.press(key);
  assert.equal(await user.prompt.inputValue(), "7");
  await user.page.setViewportSize({ width: 390, height: 380 });
  await user.program.focus();
  await user.page.waitForSelector("body.cramped");
  assert.ok(Number((await user.page.locator("#editor").boundingBox())?.height) > 200);
});
