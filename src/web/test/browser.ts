// The built page in Chromium, from file://. `CHROMIUM` names another browser of that family.

import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium, type Page } from "playwright-core";

export const ADDRESS = pathToFileURL(resolve("../../target/lambdaplus.html")).href;

export function launch(): Promise<Browser> {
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
