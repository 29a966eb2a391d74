// Nothing that was typed is lost.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import type { User } from "./browser";
import { visit } from "./visit";

/** Firefox always has a notice about where it keeps files. */
const notices = (user: User) => user.page.getByRole("alert").filter({ hasNotText: "Firefox keeps" });

async function reloadWith(user: User, stored: Record<string, string>): Promise<void> {
  await user.page.evaluate((stored) => {
    localStorage.clear();
    sessionStorage.clear();
    Object.assign(localStorage, stored);
  }, stored);
  await user.page.reload();
}

async function allTexts(user: User): Promise<Record<string, string>> {
  const texts: Record<string, string> = {};
  for (const name of await user.ownFiles()) {
    await user.pick(name);
    texts[name] = await user.text();
  }
  return texts;
}

visit("tabs follow each other", async (first) => {
  const second = await first.newTab();
  await first.write("1");
  await second.sees("1");
  await second.write("1 + 2");
  await first.sees("1 + 2");
  await first.rename("sum");
  await second.isTold(/renamed to sum.lp/);
  await second.press("Delete");
  await first.isTold(/deleted in another tab/);
  await first.program.press("End");
  await first.program.press("3");
  await second.pick("sum.lp");
  await second.sees("1 + 23");
});

visit("of two edits at once, both stay", async (first) => {
  const second = await first.newTab();
  await second.page.addInitScript(() => {
    for (const news of ["storage", "focus"])
      addEventListener(news, (event) => event.stopImmediatePropagation());
  });
  await second.page.reload();
  await first.write("1");
  await second.write("2");
  await first.isTold(/Both texts are kept/);
  assert.deepEqual(Object.values(await allTexts(first)).sort(), ["1", "2"]);
});

visit("an emptied file stays with its undo, and a deleted one comes back after a reload", async (user) => {
  const text = await user.text();
  await user.write("");
  await user.pick("lists.lp");
  await user.pick("program.lp");
  await user.program.press("Control+z");
  await user.sees(text);
  await user.prompt.fill("half typ");
  await user.press("Delete");
  await user.page.reload();
  assert.deepEqual([await user.ownFiles(), await user.prompt.inputValue()], [[], "half typ"]);
  await user.press("Bin (1)");
  await user.press("Restore program.lp");
  await user.sees(text);
});

visit("no file changes its name or its text in silence", async (user) => {
  await user.pick("lists.lp");
  await user.write("1");
  await user.isTold(/your own lists.lp/);
  await user.page.getByLabel("Language").selectOption("k");
  await user.isTold(/lists.lp is now called lists.lambda/);
  await user.page
    .locator("#chooser")
    .setInputFiles({ name: "lists.lambda", mimeType: "", buffer: Buffer.from("2") });
  await user.isTold(/now called lists-2.lambda/);
  await user.rename("program.lp");
  assert.match(await notices(user).innerText(), /already/);
  await user.press("Cancel");
  await user.enter(":save --force program.lp");
  await user.isTold(/earlier text is in the bin/);
});

for (const seed of [1, 2]) {
  visit(`two tabs that do anything at random keep every word (seed ${seed})`, async (first) => {
    let state = seed;
    const below = (bound: number) => {
      state = (state * 48271) % 2147483647;
      return (state >> 8) % bound;
    };
    const [tabs, words] = [[first, await first.newTab()], [] as string[]];
    const type = async ({ program, page }: User) => {
      words.push(`w${words.length}w`);
      const word = words.at(-1);
      await program.press("Control+End");
      await page.keyboard.insertText(` ${word}`);
    };
    const act = async (user: User, choice: number, which: number) => {
      const names = await user.ownFiles();
      if (choice === 0) await user.press("New");
      else if (choice === 1 && names.length > 0)
        await user.picker.selectOption({ index: which % names.length });
      else if (choice === 2) await user.rename(`name${words.length}-${which}.lp`);
      else if (choice === 3) await user.page.locator("#delete").dispatchEvent("click");
      else if (choice === 4) await user.page.reload();
      else await type(user);
    };
    for (let turn = 0; turn < 40; turn++) {
      await Promise.all(tabs.map((user) => act(user, below(9), below(1000))));
    }
    const last = await first.newTab();
    await Promise.all(tabs.map((user) => user.page.close()));
    while (await last.page.locator("#bin").isVisible()) {
      await last.page.locator("#bin").click();
      await last.page
        .getByRole("button", { name: /^Restore/ })
        .first()
        .click();
    }
    let found = "";
    for (let index = 0; index < (await last.ownFiles()).length; index++) {
      await last.picker.selectOption({ index });
      await last.program.press("Control+End");
      await last.page.evaluate(() => new Promise(requestAnimationFrame));
      found += await last.text();
    }
    assert.ok(words.length > 20);
    assert.deepEqual(
      words.filter((word) => !found.includes(word)),
      [],
    );
  });
}

visit("full storage gives a notice until the work is downloaded", async (user) => {
  await user.page.evaluate(() => {
    for (let size = 2 ** 22; size >= 1; size /= 2) {
      try {
        localStorage.setItem(`junk${size}`, "x".repeat(size));
      } catch {}
    }
  });
  const text = `// ${"long ".repeat(200)}`;
  await user.write(text);
  await user.pick("lists.lp");
  assert.match(await notices(user).innerText(), /will not keep program.lp/);
  const archive = unzipSync(await user.download("Download all"));
  assert.equal(strFromU8(archive["lambdaplus/program.lp"] as Uint8Array), text);
  assert.equal(await notices(user).count(), 0);
  // What was stored before is whole, and a text that fits in its place is kept.
  await user.page.reload();
  await user.pick("program.lp");
  assert.match(await user.text(), /fact 3/);
  await user.write("1");
  await user.page.reload();
  await user.sees("1");
});

visit("damaged storage and a newer version's are left alone, and can be downloaded", async (user) => {
  for (const [key, raw] of [
    ["lambdaplus.files", '{"version":1,"files":{"a.lp":"precious'],
    ["lambdaplus.files", '{"version":1,"files":{"a.lp":"precious","b.lp":7}}'],
    ["lambdaplus.files", '{"version":9,"files":{"a.lp":"precious"}}'],
    ["lambdaplus.file.1.1", '{"version":9,"id":"1","name":"a.lp","text":"precious"}'],
  ] as const) {
    await reloadWith(user, { [key]: raw });
    await user.press("New");
    await user.write("1");
    await user.page.reload();
    await user.sees("1");
    assert.match(await notices(user).innerText(), /damaged/);
    assert.ok((await user.download("Download all")).includes(raw));
    assert.equal(await notices(user).count(), 0);
    assert.equal(await user.page.evaluate((key) => localStorage.getItem(key), key), raw);
  }
});

/** What the page of a release stored, with the files and links that it had. */
function storedBy(release: string) {
  return JSON.parse(readFileSync(`../../tests/fixtures/${release}/page.json`, "utf8"));
}

for (const release of ["0.2.0", "0.3.0"]) {
  visit(`the files and links that ${release} wrote open whole`, async (user) => {
    const fixture = storedBy(release);
    await reloadWith(user, fixture.storage);
    assert.equal(await user.picker.inputValue(), fixture.current);
    assert.deepEqual(await allTexts(user), fixture.files);
    const second = await user.newTab();
    await user.write("edited");
    await second.sees("edited");
    assert.equal(await notices(second).count(), 0);
    const name = await user.picker.inputValue();
    await user.page.reload();
    assert.deepEqual(await allTexts(user), { ...fixture.files, [name]: "edited" });
    for (const [name, fragment] of Object.entries<string>(fixture.links)) {
      await (await user.newTab(fragment)).sees(fixture.files[name]);
    }
  });
}

visit("a file that 0.3.0 put in the bin can be restored", async (user) => {
  const fixture = storedBy("0.3.0");
  await reloadWith(user, fixture.storage);
  await user.press("Bin (1)");
  await user.press("Restore gone.lp");
  await user.sees(fixture.bin["gone.lp"]);
});

visit("stored files of version 1 open", async (user) => {
  await reloadWith(user, {
    "lambdaplus.files": '{"version":1,"current":"a.lambda","files":{"a.lambda":"7 / 2"}}',
  });
  await user.press("Run");
  assert.match(await user.answer(), /^3/);
});
