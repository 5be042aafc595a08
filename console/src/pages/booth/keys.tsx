// The booth's keys. They are function keys, which neither a field nor an input method takes.
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import { t } from "../../i18n";

export interface Shortcut {
  key: string;
  name: string;
  /** False while there is nothing for it to act on. */
  run: (() => void) | false;
}

/** Listens from the moment that it is drawn, while no dialog is open. */
export function useKeys(listener: (event: KeyboardEvent) => void): void {
  const latest = useRef(listener);
  latest.current = listener;
  useLayoutEffect(() => {
    const listen = (event: KeyboardEvent) => {
      const plain = !event.ctrlKey && !event.altKey && !event.metaKey && !event.isComposing;
      if (plain && !document.querySelector("dialog[open]")) latest.current(event);
    };
    addEventListener("keydown", listen);
    return () => removeEventListener("keydown", listen);
  }, []);
}

export function KeyButton({ shortcut: { key, name, run } }: { shortcut: Shortcut }): JSX.Element {
  useKeys((event) => {
    if ((event.shiftKey ? `Shift+${event.key}` : event.key) !== key) return;
    event.preventDefault();
    if (run && !event.repeat) run();
  });
  return (
    <button
      type="button"
      class="button"
      aria-keyshortcuts={key}
      disabled={!run}
      onClick={run || undefined}
    >
      <kbd aria-hidden>{key.replace("Escape", "Esc").replace("Shift+", "⇧")}</kbd>
      {name}
    </button>
  );
}

export function KeyBar({ shortcuts }: { shortcuts: Shortcut[] }): JSX.Element {
  return (
    <div class="key-bar" role="group" aria-label={t("Shortcuts")}>
      {shortcuts.map((shortcut) => (
        <KeyButton key={shortcut.key} shortcut={shortcut} />
      ))}
    </div>
  );
}
