// A program's ways out of the page: as a download, and as a link.

import { button, copy, download, element, isSandboxed } from "../dom";
import { showStatus } from "../notices";
import { encoded, type Form } from "./encoding";
import { type Program, toFragment } from "./link";
import { SANDBOXED } from "./storage-warnings";

/** Says whether the download can be counted on. */
export function save({ name, text, form }: Program & { form?: Form }): boolean {
  download(name, encoded(text, form));
  showStatus(isSandboxed() ? SANDBOXED : "");
  return !isSandboxed();
}

/** Whether this tab has made or opened the link in its address bar before, and has now only been reloaded. */
export function isLinkOpened(): boolean {
  return history.state?.isOpened === true;
}

/** Says whether the address bar now shows the fragment. */
export function showFragment(fragment: string): boolean {
  try {
    history.replaceState({ isOpened: true }, "", location.href.split("#")[0] + fragment);
    return window === top;
  } catch {
    return false;
  }
}

/** `loaded` are the names of the sender's own files that the program loads. */
export async function share(program: Program, loaded: string[]): Promise<void> {
  const downloader = button("Download", () => save(program));
  if (!/^(https?|file):$/.test(location.protocol)) {
    return showStatus("This page has no address of its own here, so it cannot make a link. ", downloader);
  }
  const fragment = await toFragment(program);
  if (!fragment) return showStatus("This is too long for a link. ", downloader);
  const link = location.href.split("#")[0] + fragment;
  const isInBar = showFragment(fragment);
  const isCopied = await copy(link);
  const box = Object.assign(element("input", ""), { value: link, readOnly: true, ariaLabel: "Link" });
  box.onfocus = () => box.select();
  let message = isInBar ? "The link is in the address bar. " : "The link could not be copied for you. ";
  if (isCopied) message = "The link is copied. ";
  const tools: HTMLElement[] = isCopied || isInBar ? [] : [box];
  if (location.protocol === "file:") {
    message += "It opens only on this computer, since the page is a file here. Send others the download. ";
    tools.push(downloader);
  }
  if (loaded.length > 0)
    message += `It holds only this file. Send ${loaded.join(", ")} too, which it loads. `;
  showStatus(message, ...tools);
}
