import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { after, test } from "node:test";
import { ADDRESS, launch, User } from "./browser";

const browser = await launch();
after(() => browser.close());

/** A test in a fresh profile. It also fails on any request, and on any uncaught error. */
function visit(title: string, steps: (user: User) => Promise<void>, fragment = ""): void {
  test(title, async () => {
    const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"] });
    const [page, faults] = [await context.newPage(), [] as string[]];
    context.on(
      "request",
      (request) => /^(file:.*lambdaplus\.html|blob:|data:)/.test(request.url()) || faults.push(request.url()),
    );
    page.on("pageerror", (error) => faults.push(error.message));
    await page.goto(ADDRESS + fragment);
    await steps(new User(page)).finally(() => context.close());
    assert.deepEqual(faults, []);
  });
}

visit("every example gives the native answers", async (user) => {
  const paths = readdirSync("../../programs", { recursive: true, encoding: "utf8" });
  const examples = paths.filter((path) => /\.(lp|lambda|ulc|tlc)$/.test(path) && !path.startsWith("bench"));
  assert.ok(examples.length > 20);
  for (const path of examples) {
    const native = spawnSync("../../target/debug/lambdaplus", [`../../programs/${path}`], {
      encoding: "utf8",
    });
    await user.page.getByLabel("File", { exact: true }).selectOption(basename(path));
    await user.press("Run");
    const values = await user.answer(".result:not(:has(> .faint:first-child))");
    assert.equal(values, native.stdout.trim(), path);
    const headline = (message: string) => message.split("╭")[0]?.replace(/\s+/g, " ").trim();
    assert.equal(headline(await user.answer(".error")), headline(native.stderr), path);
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
  await user.program.fill("let early = 1\nfun rec loop with n = loop n\nloop 0");
  await user.press("Run");
  await user.page.waitForTimeout(700);
  await user.press("Stop");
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
  await user.program.fill("let 𝑥=1\nlet f=lambda n.n<𝑥+nobody");
  assert.equal(await user.program.locator(".cm-lintRange-warning").textContent(), "nobody");
  await user.program.fill("let f=lambda n.n<1");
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
  assert.deepEqual([saved.suggestedFilename(), readFileSync(await saved.path(), "utf8")], ["mine.lp", text]);

  await user.press("Share");
  const other = new User(await browser.newPage());
  await other.page.goto(user.page.url());
  assert.equal(await other.program.innerText(), text);
  assert.equal(await other.log.locator(".echo").count(), 0);
  assert.match(await other.enter('"<img src=x>"'), /<img src=x>/);
  assert.equal(await other.page.locator("main img[src]").count(), 0);
});

// These two hold what version 1 of each format wrote. Never change them.
visit(
  "a link of version 1 opens, and replaces no file",
  async (user) => {
    assert.equal(await user.program.innerText(), "λx. x");
    assert.equal(await user.page.getByLabel("File", { exact: true }).inputValue(), "program-2.lp");
  },
  "#v=1&name=program.lp&text=zrt4LiB4",
);

visit("stored files of version 1 open, and a newer version's are left alone", async (user) => {
  const reloadWith = async (stored: string) => {
    await user.page.evaluate((stored) => localStorage.setItem("lambdaplus.files", stored), stored);
    await user.page.reload();
  };
  await reloadWith('{"version":1,"current":"a.lambda","files":{"a.lambda":"7 / 2"}}');
  await user.press("Run");
  assert.match(await user.answer(), /^3/);
  await reloadWith('{"version":2}');
  await user.program.fill("1");
  assert.equal(await user.page.evaluate(() => localStorage.getItem("lambdaplus.files")), '{"version":2}');
});

visit(
  "a damaged link says so",
  async (user) => {
    assert.match((await user.page.getByRole("status").textContent()) ?? "", /damaged/);
  },
  "#v=1&name=a.lp&text=zg",
);
