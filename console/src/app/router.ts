// The address bar is the console's state: its path picks the page, and its query holds filters.
import { signal } from "@preact/signals";
import { options } from "preact";

import { BASE, located } from "../api/address";
import { withQuery, type Query } from "../api/client";
import { askToLeave, hasChangedForm } from "../ui/leaving";
import { beginPlace, cameFrom, returnToPlace } from "./place";

const isInside = (path: string) => `${path}/`.startsWith(`${BASE}/`);

/** The console's own address for one of the browser's. */
function within({ pathname, search, hash }: Location | HTMLAnchorElement): string {
  return ((isInside(pathname) ? pathname.slice(BASE.length) : pathname) || "/") + search + hash;
}

const current = () => new URL(location.origin + within(location));

// The server also answers without the console's path, when it is reached past the proxy.
history.replaceState(beginPlace(), "", location.origin + located(within(location)));

const address = signal(current());

export function go(to: string, how: "push" | "replace" = "push"): void {
  if (how === "push") history.pushState(beginPlace(address.peek().pathname), "", located(to));
  else history.replaceState(history.state, "", located(to));
  address.value = current();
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

/** The page's path and query. */
export function here(): string {
  return address.peek().pathname + address.peek().search;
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
  if (!plain || link?.origin !== location.origin || !isInside(link.pathname)) return;
  const to = within(link);
  if (link.hash || to.startsWith("/api/")) return;
  event.preventDefault();
  if (to === within(location)) return;
  // A page's own Back returns to the very place that led here, if there is one.
  if (link.closest(".back") && cameFrom()) {
    history.back();
    return;
  }
  // The tabs of such a page are one place, or its Back would only step through them.
  const isOwnTab = link.closest(".tabs") && document.querySelector("main .back");
  askToLeave(() => {
    go(to, isOwnTab ? "replace" : "push");
    scrollTo(0, 0);
  });
}

/** The browser has moved already, so the page's address is put back while the person is asked. */
function followHistory(): void {
  const [from, to] = [address.peek(), current()];
  if (from.pathname === to.pathname || !hasChangedForm()) {
    returnToPlace();
    address.value = to;
    return;
  }
  go(from.pathname + from.search);
  askToLeave(() => {
    address.value = to;
    history.back();
  });
}

// Every link is written from the console's root, and is drawn under the console's path.
const nextHook = options.vnode?.bind(options);
options.vnode = (node) => {
  const props = node.props as { href?: string };
  if (node.type === "a" && props.href?.startsWith("/")) props.href = located(props.href);
  nextHook?.(node);
};

addEventListener("click", followLink);
addEventListener("popstate", followHistory);
