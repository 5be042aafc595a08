// What a page was showing, so that Back returns to it. Each entry of the browser's history has a
// place of its own, which lasts until the console is loaded again.
import { signal, type Signal } from "@preact/signals";

interface Place {
  scroll: number;
  /** The path of the page that led here. */
  from?: string;
  kept: Map<string, Signal<unknown>>;
}

const MOST_PLACES = 100;
const OWN_MOVES = ["wheel", "touchstart", "keydown", "pointerdown"];

const places = new Map<string, Place>();
const newPlace = (from?: string): Place => ({ scroll: 0, from, kept: new Map() });
const current = signal(newPlace());
let frame = 0;

/** The state to give the history entry that is current from now on. */
export function beginPlace(from?: string): string {
  const id = String(Math.random());
  stopRestoring();
  current.peek().scroll = scrollY;
  places.set(id, (current.value = newPlace(from)));
  for (const old of [...places.keys()].slice(0, -MOST_PLACES)) places.delete(old);
  return id;
}

function stopRestoring(): void {
  cancelAnimationFrame(frame);
}

/** A page grows as its data comes, so it is held at the place until nothing is loading. */
function restoreScroll(top: number, quietFrames = 0): void {
  frame = requestAnimationFrame(() => {
    scrollTo(0, top);
    const quiet = document.querySelector("main .loading") ? 0 : quietFrames + 1;
    if (quiet < 5) restoreScroll(top, quiet);
  });
}

/** The browser has gone back or forward to another entry. */
export function returnToPlace(): void {
  const place = places.get(String(history.state));
  if (!place) {
    history.replaceState(beginPlace(), "");
    return;
  }
  stopRestoring();
  current.peek().scroll = scrollY;
  current.value = place;
  restoreScroll(place.scroll);
}

export const cameFrom = (): string | undefined => current.peek().from;

/** Like useState, but Back finds the value again. `name` tells it from the page's others. */
export function kept<T>(name: string, initial: T): [T, (value: T) => void] {
  const values = current.value.kept;
  const value = (values.get(name) ?? signal(initial)) as Signal<T>;
  values.set(name, value);
  return [value.value, (next) => (value.value = next)];
}

history.scrollRestoration = "manual";
for (const move of OWN_MOVES) addEventListener(move, stopRestoring, { passive: true });
