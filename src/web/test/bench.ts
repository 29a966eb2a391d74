// `npm run bench`: the time until a fresh page has answered `1 + 1`, and that of `fib 32` in it.

import { ADDRESS, launch, User } from "./browser";

const RUNS = 7;
const times: Record<"ready" | "first" | "second", number[]> = { ready: [], first: [], second: [] };
for (let run = 0; run < RUNS; run++) {
  const browser = await launch();
  const user = new User(await browser.newPage());
  await user.page.goto(ADDRESS);
  await user.enter("1 + 1");
  times.ready.push(await user.page.evaluate(() => performance.now()));
  await user.enter("fun rec fib with n = if n < 2 then n else fib (n - 1) + fib (n - 2)");
  for (const list of [times.first, times.second]) {
    const [, number, unit] = (await user.enter(":time fib 32")).match(/([\d.]+) (ms|s)\b/) ?? [];
    list.push(Number(number) * (unit === "s" ? 1000 : 1));
  }
  await browser.close();
}
const median = (list: number[]) => `${list.toSorted((a, b) => a - b)[RUNS >> 1]?.toFixed(0)} ms`;
console.log(
  `ready: ${median(times.ready)}; fib 32: ${median(times.first)} at first, then ${median(times.second)}`,
);

// The debugger on `fib 20`. The times are taken in the page, from a click until its stop is drawn.
const browser = await launch();
const user = new User(await browser.newPage());
await user.page.goto(ADDRESS);
await user.write("fun rec fib with n = if n < 2 then n else fib (n - 1) + fib (n - 2)\nfib 20");
await user.enter("1");
const millisecondsFor = (selector: string) =>
  user.page.locator(selector).evaluate(async (button: HTMLElement) => {
    const started = performance.now();
    button.click();
    const heading = document.getElementById("heading") as HTMLElement;
    await new Promise((resolve) => new MutationObserver(resolve).observe(heading, { childList: true }));
    return performance.now() - started;
  });
const opening = await millisecondsFor("#debug");
await user.page.getByRole("slider").fill("150000");
await user.answer();
const moves = [];
for (const move of ["next", "back", "back", "over", "out", "next", "back"]) {
  moves.push(await millisecondsFor(`[data-move=${move}]`));
}
console.log(
  `the debugger: opens in ${opening.toFixed(0)} ms; slowest move ${Math.max(...moves).toFixed(0)} ms`,
);
await browser.close();
