// What the page tells the user outside the log.

import { button, byId, element } from "./dom";

/** A line above the panes, which stays until its cause is gone. */
export class Notice {
  private shown?: { text: string; line: HTMLElement };

  show(text: string, ...tools: HTMLElement[]): void {
    // A screen reader would read it out again at each key.
    if (this.shown?.text === text) return;
    this.hide();
    this.shown = { text, line: element("div", "notice", element("span", "", text), ...tools) };
    this.shown.line.role = "alert";
    byId("notices").append(this.shown.line);
  }

  hide(): void {
    this.shown?.line.remove();
    this.shown = undefined;
  }
}

/** A line under the editor, until the next one. */
export function showStatus(message: string, ...tools: HTMLElement[]): void {
  byId("status").replaceChildren(message, ...tools);
}

/** Shows a dialog, and gives the means to close it. */
export function openDialog(title: string, body: Node[], tools: HTMLElement[], closer = "Cancel"): () => void {
  const close = () => dialog.close();
  const bar = element("div", "tools", ...tools, button(closer, close));
  const dialog = element("dialog", "", element("h2", "", title), ...body, bar);
  Object.assign(dialog, { ariaLabel: title, onclose: () => dialog.remove() });
  document.body.append(dialog);
  dialog.showModal();
  return close;
}
