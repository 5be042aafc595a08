// The address bar is the console's state: its path picks the page, and its query holds filters.
import { signal } from "@preact/signals";

import { withQuery, type Query } from "../api/client";

const address = signal(new URL(location.href));

export function go(to: string, how: "push" | "replace" = "push"): void {
  if (how === "push") history.pushState(null, "", to);
  else history.replaceState(null, "", to);
  address.value = new URL(location.href);
}

function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** One segment of the path: at /devices/lobby, segment 1 is "lobby". Empty if there is none. */
export function segment(index: number): string {
  return decoded(address.value.pathname.split("/")[index + 1] ?? "");
}

export function query(name: string): string {
  return address.value.searchParams.get(name) ?? "";
}

/** Changes some of the query, and drops what is set to nothing. */
export function setQuery(changes: Query): void {
  const { pathname, searchParams } = address.peek();
  go(withQuery(pathname, { ...Object.fromEntries(searchParams), ...changes }), "replace");
}

function followLink(event: MouseEvent): void {
  const link = event.target instanceof Element ? event.target.closest("a") : null;
  const plain = event.button === 0 && !event.ctrlKey && !event.metaKey && !event.shiftKey;
  if (!plain || link?.origin !== location.origin || link.pathname.startsWith("/api/")) return;
  if (link.hash) return;
  event.preventDefault();
  go(link.href);
  scrollTo(0, 0);
}

addEventListener("click", followLink);
addEventListener("popstate", () => (address.value = new URL(location.href)));
