// The debugger and `:why`.

import assert from "node:assert/strict";
import type { User } from "./browser";
import { visit } from "./visit";

const SUMS = `fun rec sum with l =
  match l with
  | Nil -> 1
  | h :: t -> h + sum t
  end
sum (1 :: 2 :: Nil) // expect: 3`;

const environments = (user: User) => user.page.getByRole("region", { name: "Environments" });

async function move(user: User, button: string): Promise<string> {
  await user.press(button);
  await user.page.waitForSelector("#stop:disabled");
  return user.page.locator("#details").innerText();
}

async function marked(user: User): Promise<string> {
  return (await user.program.locator("mark").allTextContents()).join("\n");
}

/** The height of each frame's title in the diagram. */
async function tops(user: User): Promise<Map<string, string | null>> {
  const titles = environments(user).locator(".title");
  return new Map(
    await titles.evaluateAll((all) =>
      all.map((one) => [one.textContent ?? "", one.getAttribute("y")] as const),
    ),
  );
}

visit("the debugger marks the source, stops at a breakpoint and goes back", async (user) => {
  await user.write(SUMS);
  await user.page.locator(".cm-lineNumbers").getByText("4", { exact: true }).click();
  await move(user, "Debug");
  assert.equal(await marked(user), "sum (1 :: 2 :: Nil)");
  assert.match(await move(user, "Continue"), /h = 1, t = 2 :: Nil/);
  assert.equal(await marked(user), "h + sum t");
  const before = await tops(user);
  assert.match(await move(user, "Continue"), /h = 2, t = Nil/);
  const after = await tops(user);
  assert.ok(after.size > before.size);
  for (const [title, top] of before) assert.equal(after.get(title), top, title);
  assert.equal(await environments(user).locator(".current-outline").count(), 1);

  await user.type("h * 10");
  await user.page.getByText("h * 10 ⇓ 20").waitFor();
  assert.match(await move(user, "Over"), /⇓ 3/);
  assert.match(await move(user, "Out"), /sum \(2 :: Nil\) ⇓ 3/);
  await user.page.getByRole("slider").fill("1");
  await user.page.getByText("step 1 ·").waitFor();
  await move(user, "Back");
  assert.equal(await marked(user), "sum (1 :: 2 :: Nil)");

  await user.program.press("End");
  await user.program.press("Space");
  await user.isTold(/debugger has closed/);
  assert.deepEqual([await marked(user), await environments(user).isVisible()], ["", false]);
});

visit("the debugger works with the keyboard alone, and follows a loaded file", async (user) => {
  await user.write("#load lists.lp\nrange 1 2");
  await user.page.getByRole("button", { name: "Debug" }).press("Enter");
  await environments(user).waitFor();
  for (let step = 0; step < 6; step++) await user.page.keyboard.press("Enter");
  await user.page.getByText("step 6 · lists.lp").waitFor();
  assert.equal(await user.picker.inputValue(), "lists.lp");
  assert.match(await marked(user), /^if low > high/);
});

visit("an error and a failed check offer the debugger, and :why asks with buttons", async (user) => {
  await user.write(SUMS);
  await user.press("Run");
  await user.answer();
  await user.press("Why is line 6 wrong?");
  while (!(await user.answer()).includes("The mistake is in `sum`")) await user.press("No");
  await user.enter("sum (true :: Nil)");
  assert.match(await move(user, "Debug this error"), /needs an integer.*h = true/s);
  assert.equal(await marked(user), "h + sum t");
});

visit("Stop ends an endless move at the last stop", async (user) => {
  await user.enter(":debug fun rec spin with n = spin (n + 1) in spin 0");
  await move(user, "Next");
  await user.press("Continue");
  await user.page.waitForTimeout(400);
  assert.match(await move(user, "Stop"), /Interrupted/);
  await move(user, "Next");
  await user.page.getByText("step 2 ·").waitFor();
});

visit("a diagram is a picture in the log, and the debugger fits a phone", async (user) => {
  await user.enter(":trace --frames let x = 1 in lambda y. x < y");
  assert.match((await user.log.locator("svg").textContent()) ?? "", /lambda y\. x < y/);
  await user.page.setViewportSize({ width: 360, height: 640 });
  await move(user, "Debug");
  const box = await environments(user).boundingBox();
  assert.ok(box && box.height > 120 && box.x + box.width <= 360);
  assert.ok(await user.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
});
