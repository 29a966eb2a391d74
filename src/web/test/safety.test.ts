// What the page must never lose, change or misreport.

import assert from "node:assert/strict";
import type { User } from "./browser";
import { visit } from "./visit";

function open(user: User, files: Record<string, Buffer>): Promise<void> {
  const chosen = Object.entries(files).map(([name, buffer]) => ({ name, buffer, mimeType: "text/plain" }));
  return user.page.locator("#chooser").setInputFiles(chosen);
}

function fillStorage(user: User): Promise<void> {
  return user.page.evaluate(() => {
    for (let size = 2 ** 22; size >= 1; size /= 2) {
      try {
        localStorage.setItem(`junk${size}`, "x".repeat(size));
      } catch {}
    }
  });
}

visit("the bin leaves full storage only if that makes room, and says so", async (user) => {
  await user.press("Delete");
  await fillStorage(user);
  await open(user, { "large.lp": Buffer.from(`// ${"long ".repeat(2000)}`) });
  await user.page.getByText(/will not keep large.lp/).waitFor();
  await user.download("Download all");
  await user.page.reload();
  await user.page.getByRole("button", { name: "Bin (1)" }).waitFor();
  await open(user, { "small.lp": Buffer.from("1") });
  await user.page.getByText(/the bin keeps program.lp only until/).waitFor();
});

visit("a file keeps its bytes, and after an edit its line ends and its encoding", async (user) => {
  const windows1251 = Buffer.from([0x2f, 0x2f, 0xcf, 0xf0, 0xe8, 0x0d, 0x0a, 0x31]);
  const files = {
    "a.lp": Buffer.from("\ufeff1\r\n2"),
    "b.lp": windows1251,
    "c.lp": Buffer.from("1\r\n2\n3"),
  };
  for (const [name, bytes] of Object.entries(files)) {
    await open(user, { [name]: bytes });
    await user.picker.locator(`option:checked[value="${name}"]`).waitFor({ state: "attached" });
    await user.page.reload();
    assert.deepEqual(await user.download("Save"), bytes);
  }
  await user.pick("b.lp");
  await user.program.press("Control+End");
  await user.program.press("Enter");
  assert.deepEqual(await user.download("Save"), Buffer.concat([windows1251, Buffer.from("\r\n")]));
});

visit("opening several files gives every message, and a dropped file opens", async (user) => {
  await open(user, { "a.bin": Buffer.from([0, 0, 0, 1, 255, 0, 0]), "program.lp": Buffer.from("2") });
  await user.isTold(/a.bin is not a text file.*You had a program.lp/);
  await user.program.evaluate((editor) => {
    const event = new Event("drop", { bubbles: true, cancelable: true });
    editor.dispatchEvent(Object.assign(event, { dataTransfer: { files: [new File(["7"], "dropped.lp")] } }));
  });
  await user.sees("7");
  await user.pick("program.lp");
  await user.sees("2");
});

visit(
  "a shared file is still the file after a reload, and its sender hears of what it loads",
  async (user) => {
    await user.enter("let a = 1\n:save mine.lp");
    await user.write("#load mine.lp\na");
    await user.share();
    await user.isTold(/Send mine.lp too/);
    const other = await user.newTab();
    await other.write("2");
    await user.sees("2");
    await user.page.reload();
    await user.sees("2");
    assert.deepEqual(await user.ownFiles(), ["mine.lp", "program.lp"]);
  },
);

visit("a held key deletes one file, erasing asks, and renaming takes a Delete back", async (user) => {
  await user.press("New");
  const other = await user.newTab();
  await user.page.locator("#delete").focus();
  for (let repeat = 0; repeat < 3; repeat++) await user.page.keyboard.down("Enter");
  await user.page.keyboard.up("Enter");
  await user.press("Bin (1)");
  await user.press("Erase them for good");
  await user.press("Cancel");
  await other.isTold(/deleted in another tab/);
  await other.rename("kept");
  assert.deepEqual(await other.ownFiles(), ["kept.lp", "program.lp"]);
});

visit("a derivation and the help's examples have their own language and definitions", async (user) => {
  await user.enter(":trace --format outline --out sum.txt 1 + 2\nlet add = 7");
  await user.enter(":lang k\n:trace --format outline --out half.txt 7 / 2");
  await user.press("Help");
  await user.page.locator(".example", { hasText: "fun add with" }).getByRole("button").click();
  await user.page.getByText("waits for 1 more argument").last().waitFor();
  assert.match(await user.enter(":verify sum.txt"), /^Correct/);
  assert.match(await user.enter(":lang plus\nadd"), /7$/);
  await user.pick("half.txt");
  assert.equal(await user.page.getByLabel("Calculus of the derivation").inputValue(), "k");
  await user.press("Run");
  assert.match(await user.answer(), /^Correct/);
});

visit("the footer counts type errors and failed checks, and no mark is stale", async (user) => {
  await user.enter("let a = 1\n:save a.lp");
  await user.write("#load a.lp\nfun f with x = x + true\na // expect: 1\na // expect: 3 * 2");
  await user.press("Run");
  await user.press("2 problems");
  assert.equal(await user.page.locator(".cm-panel-lint li").count(), 2);
  assert.match(
    (await user.program.locator(".wrong").getAttribute("data-verdict")) ?? "",
    /^✗ `expect:` needs a value/,
  );
  await user.enter("let a = 2\n:save --force a.lp");
  assert.deepEqual(await user.marked("right"), []);
});

visit("an unfinished input is shown as such, and Escape clears it", async (user) => {
  await user.enter("let x =");
  await user.page.getByText("This is unfinished").waitFor();
  await user.prompt.press("Escape");
  assert.equal(await user.prompt.inputValue(), "");
});

visit("a whole derivation unfolds at once, and a small phone has every button", async (user) => {
  await user.press("Trace");
  await user.press("Unfold all");
  assert.equal(await user.log.locator(".more").count(), 0);
  assert.ok(await user.log.locator(".canvas").evaluate((one) => one.scrollWidth <= one.clientWidth));
  await user.press("Delete");
  await user.page.setViewportSize({ width: 360, height: 553 });
  await user.page.reload();
  assert.ok(await user.page.getByRole("button", { name: "Bin (1)" }).isVisible());
  assert.ok(await user.page.locator("header").evaluate((one) => one.scrollWidth <= one.clientWidth));
});
