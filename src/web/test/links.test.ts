// Links, and the places from which the page may be served.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { fromFragment, toFragment } from "../page/files/link";
import { User } from "./browser";
import { browser, visit } from "./visit";

const refusal = async (fragment: string) => String(await fromFragment(fragment));

test("a link is refused wherever it is cut, and opens with a full stop after it", async () => {
  const program = { name: "a b.lp", text: "λx. x // twice\n".repeat(50) };
  const fragment = (await toFragment(program)) ?? "";
  assert.ok(fragment.length < program.text.length / 5);
  for (const end of ["", ".", ")."]) {
    assert.deepEqual(await fromFragment(fragment + end), { ...program, isKnownWhole: true });
  }
  for (let length = 2; length < fragment.length; length++) {
    assert.match(await refusal(fragment.slice(0, length)), /cut short/);
  }
  assert.match(await refusal("#v=3&data=x"), /newer/);
});

visit("a link that is cut, or too large when unpacked, is not opened", async (user) => {
  const before = await user.text();
  const bomb = `#v=2&data=${gzipSync(Buffer.alloc(2 ** 28, "a\n")).toString("base64url")}`;
  const fragment = await user.share();
  await user.isTold(/only on this computer/);
  for (const [link, words] of [
    [fragment.slice(0, -1), /cut short/],
    [bomb, /limit of 2 MiB/],
    ["#v=1&name=a.lp&text=zg", /damaged/],
  ] as const) {
    const other = await user.newTab(link);
    await other.isTold(words);
    assert.deepEqual([await other.ownFiles(), await other.text()], [["program.lp"], before]);
  }
});

// This holds what version 1 wrote. Never change it.
visit(
  "a link of version 1 opens, and replaces no file",
  async (user) => {
    await user.sees("λx. x");
    assert.equal(await user.picker.inputValue(), "program-2.lp");
  },
  "#v=1&name=program.lp&text=zrt4LiB4",
);

/** The page at an address that only this test answers. */
async function served(policy: string, top: string): Promise<User> {
  const page = await browser.newPage();
  const [body, contentType] = [readFileSync("../../target/lambdaplus.html"), "text/html"];
  await page.route("**/page", (route) =>
    route.fulfill({ body, contentType, headers: { "content-security-policy": policy } }),
  );
  await page.route("**/frame", (route) =>
    route.fulfill({
      contentType,
      body: "<iframe sandbox=allow-scripts src=page width=1200 height=700></iframe>",
    }),
  );
  await page.goto(`http://localhost/${top}`);
  return new User(page);
}

test("a host that forbids workers or WebAssembly is named, and nothing hangs", async () => {
  for (const [policy, words] of [
    ["worker-src 'none'", /workers/],
    ["script-src 'unsafe-inline' blob:", /WebAssembly/],
  ] as const) {
    const user = await served(policy, "page");
    assert.match(await user.page.getByRole("alert").innerText(), words);
    assert.match(await user.enter("1 + 1"), words);
  }
});

test("in a sandboxed frame, Save and Share claim no success", async () => {
  const frame = (await served("", "frame")).page.frameLocator("iframe");
  await frame.getByRole("textbox", { name: "Program" }).fill("1");
  await frame.getByRole("button", { name: "Save" }).click();
  assert.match(await frame.getByRole("status").innerText(), /may forbid downloads/);
  assert.match(await frame.getByRole("alert").innerText(), /will not keep/);
  await frame.getByRole("button", { name: "Share" }).click();
  assert.match(await frame.getByLabel("Link", { exact: true }).inputValue(), /#v=2/);
});
