// One browser for a file of tests.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { ADDRESS, launch, User } from "./browser";

export const browser = await launch();
after(() => browser.close());

/** A test in a fresh profile. It also fails on any request, and on any uncaught error. */
export function visit(title: string, steps: (user: User) => Promise<void>, fragment = ""): void {
  test(title, async () => {
    const viewport = { width: 1366, height: 768 };
    const context = await browser.newContext({
      permissions: process.env.FIREFOX ? [] : ["clipboard-read", "clipboard-write"],
      viewport,
    });
    const [page, faults] = [await context.newPage(), [] as string[]];
    const isOwn = (address: string) => /^(file:.*lambdaplus\.html|blob:|data:)/.test(address);
    context.on("request", (request) => isOwn(request.url()) || faults.push(request.url()));
    context.on("weberror", (error) => faults.push(error.error().message));
    await page.goto(ADDRESS + fragment);
    await steps(new User(page)).finally(() => context.close());
    assert.deepEqual(faults, []);
  });
}
