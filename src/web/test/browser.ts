// The built page from file://, in Chromium, or in the Firefox that `FIREFOX` names. `CHROMIUM` names another Chromium.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium, firefox, type Page } from "playwright-core";

export const ADDRESS = pathToFileURL(resolve("../../target/lambdaplus.html")).href;

export function launch(): Promise<Browser> {
  // This channel drives an ordinary Firefox, by WebDriver BiDi. Playwright is held at 1.64, since 1.66 sends a
  // command that Firefox ESR does not know.
  if (process.env.FIREFOX)
    return firefox.launch({ channel: "moz-firefox", executablePath: process.env.FIREFOX });
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
}

/** Someone at the page, who finds its controls by their accessible names. */
export class User {
  constructor(readonly page: Page) {}

  get program() {
    return this.page.getByRole("textbox", { name: "Program" });
  }

  get prompt() {
    return this.page.getByRole("textbox", { name: "Prompt" });
  }

  get log() {
    return this.page.getByRole("log");
  }

  get picker() {
    return this.page.getByLabel("File", { exact: true });
  }

  async pick(name: string): Promise<void> {
    await this.picker.selectOption(name);
  }

  ownFiles(): Promise<string[]> {
    return this.picker.locator("[label='Your files'] option").allTextContents();
  }

  /** Replaces the editor's text. */
  async write(text: string): Promise<void> {
    // The editor may not yet have seen the selection that `fill` makes.
    await this.program.press("Control+a");
    if (!process.env.FIREFOX) return this.program.fill(text);
    // In Firefox, `fill` leaves a part of the old text, so the new one is pasted.
    await this.program.evaluate((editor, text) => {
      const paste = new Event("paste", { bubbles: true, cancelable: true });
      // The compiler would wrap a named function in a helper that the page lacks.
      const clipboardData = { getData: String.bind(null, text) };
      editor.dispatchEvent(Object.assign(paste, { clipboardData }));
    }, text);
  }

  async text(): Promise<string> {
    return (await this.program.locator(".cm-line").allTextContents()).join("\n");
  }

  /** Waits until the editor has this text. */
  async sees(text: string): Promise<void> {
    await this.page.waitForFunction(
      (text) =>
        [...document.querySelectorAll(".cm-line")].map((line) => line.textContent).join("\n") === text,
      text,
    );
  }

  /** Waits until the line under the editor says this. */
  isTold(words: RegExp): Promise<void> {
    return this.page.getByRole("status").filter({ hasText: words }).waitFor();
  }

  marked(standing: string): Promise<string[]> {
    return this.program.locator(`.${standing}`).allTextContents();
  }

  async share(): Promise<string> {
    await this.press("Share");
    await this.isTold(/link/);
    return new URL(this.page.url()).hash;
  }

  async rename(name: string): Promise<void> {
    await this.press("Rename");
    await this.page.getByLabel("New name").fill(name);
    await this.page.keyboard.press("Enter");
  }

  async download(button: string): Promise<Buffer> {
    if (process.env.FIREFOX) return this.offeredBytes(button);
    const [saved] = await Promise.all([this.page.waitForEvent("download"), this.press(button)]);
    return readFileSync(await saved.path());
  }

  /** Firefox does not report downloads to Playwright, so this takes the bytes that the page offers. */
  private async offeredBytes(button: string): Promise<Buffer> {
    const offered = await this.page.evaluateHandle(() => {
      const blobs: Blob[] = [];
      const create = URL.createObjectURL;
      URL.createObjectURL = (blob) => {
        blobs.push(blob as Blob);
        return create(blob);
      };
      return blobs;
    });
    await this.press(button);
    return Buffer.from(
      await offered.evaluate(async (blobs) => [...new Uint8Array(await new Blob(blobs).arrayBuffer())]),
    );
  }

  async newTab(fragment = ""): Promise<User> {
    const page = await this.page.context().newPage();
    await page.goto(ADDRESS + fragment);
    return new User(page);
  }

  press(name: string): Promise<void> {
    return this.page.getByRole("button", { name, exact: true }).last().click();
  }

  async type(entry: string): Promise<void> {
    await this.prompt.fill(entry);
    await this.prompt.press("Enter");
  }

  /** Waits for the end of the last input, and gives the text of what followed its echo. */
  async answer(selector = "*"): Promise<string> {
    await this.page.waitForSelector("#stop:disabled");
    return (await this.log.locator(`${selector}:not(.echo, :has(~ .echo)):is(.echo ~ *)`).allTextContents())
      .join("")
      .trim();
  }

  async enter(entry: string): Promise<string> {
    await this.type(entry);
    return this.answer();
  }
}
