// The questions that the page asks about files.

import { button, element } from "../dom";
import { openDialog } from "../notices";
import type { OwnFile } from "./user-files";

/** `accept` gives the reason if it refuses the name. */
export function askName(old: string, accept: (name: string) => string | undefined): void {
  const box = Object.assign(element("input", ""), { value: old, ariaLabel: "New name", spellcheck: false });
  box.autocapitalize = "off";
  const refusal = Object.assign(element("p", "red"), { role: "alert" });
  const submit = () => {
    refusal.textContent = accept(box.value.trim()) ?? "";
    if (!refusal.textContent) close();
  };
  box.onkeydown = (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    submit();
  };
  const close = openDialog(`Rename ${old}`, [box, refusal], [button("OK", submit)]);
  box.setSelectionRange(0, old.includes(".") ? old.lastIndexOf(".") : old.length);
}

function confirmErasing(count: number, erase: () => void): void {
  const confirm = button("Erase", () => {
    close();
    erase();
  });
  const warning = element("p", "", "This cannot be undone.");
  const close = openDialog(
    `Erase ${count === 1 ? "1 file" : `${count} files`} for good?`,
    [warning],
    [confirm],
  );
  (confirm.nextElementSibling as HTMLElement).focus();
}

export function showBin(files: OwnFile[], restore: (file: OwnFile) => void, empty: () => void): void {
  const closing = (action: () => void) => () => {
    close();
    action();
  };
  const row = (file: OwnFile) =>
    element(
      "div",
      "binned",
      element("span", "", file.name),
      element(
        "span",
        "faint",
        file.stored ? new Date(Number(file.deleted)).toLocaleString() : "only until this tab closes",
      ),
      button(
        "Restore",
        closing(() => restore(file)),
        `Restore ${file.name}`,
      ),
    );
  const close = openDialog(
    "Deleted files",
    files.map(row),
    [
      button(
        "Erase them for good",
        closing(() => confirmErasing(files.length, empty)),
      ),
    ],
    "Close",
  );
}
