// The server's data, as a component holds it: loaded, and loaded again when it may have changed.
import { useCallback, useEffect, useRef, useState } from "preact/hooks";

import { kept } from "../app/place";
import { language } from "../app/preferences";
import { api, asApiError, changes, hanging, withQuery, type ApiError, type List } from "./client";
import type { Query } from "./client";
import { onEvent, reconnections, type SiteEvent } from "./stream";

const EVENT_RELOAD_MS = 300;
const MOST_HANGING = 3;
const PAGE_SIZE = 50;

export interface Resource<T> {
  /** While it reloads, or after a reload failed, this is what came last. */
  data: T | undefined;
  error: ApiError | undefined;
  reload: () => void;
}

export interface Freshness {
  /** Reloads this often while the tab is visible, for what no event announces. */
  everyMs?: number;
  /** Reloads after the events that pass this test. */
  after?: (event: SiteEvent) => boolean;
}

export const anyEvent = (): boolean => true;

interface Outcome<T> {
  route: string;
  data?: T;
  error?: ApiError;
}

/** Calls back with each event from the stream, for as long as the component lives. */
export function useEvents(listener: (event: SiteEvent) => void): void {
  const latest = useRef(listener);
  latest.current = listener;
  useEffect(() => onEvent((event) => latest.current(event)), []);
}

function useReloads(reload: () => void, { everyMs, after }: Freshness): void {
  const waiting = useRef(0);
  useEvents((event) => {
    if (waiting.current || !after?.(event)) return;
    waiting.current = setTimeout(() => {
      waiting.current = 0;
      reload();
    }, EVENT_RELOAD_MS);
  });
  useEffect(() => {
    if (!everyMs) return;
    const timer = setInterval(() => {
      // More requests would only queue behind those that hang, and ahead of the next order.
      if (!document.hidden && hanging.peek() < MOST_HANGING) reload();
    }, everyMs);
    return () => clearInterval(timer);
  }, [everyMs, reload]);
}

const withoutQuery = (route: string | null | undefined) => route?.split("?")[0];

/** GETs a route; or nothing, for null. A change of the query alone keeps the old data on show. */
export function useResource<T>(route: string | null, freshness: Freshness = {}): Resource<T> {
  const [outcome, setOutcome] = useState<Outcome<T>>();
  const [reloads, setReloads] = useState(0);
  const reload = useCallback(() => setReloads((count) => count + 1), []);
  const requests = useRef({ sent: 0, shown: 0 });
  const cause = `${reloads} ${changes.value} ${reconnections.value} ${language.value}`;
  useReloads(reload, freshness);

  useEffect(() => {
    if (route === null) return;
    const number = ++requests.current.sent;
    const show = (result: Partial<Outcome<T>>) => {
      if (number < requests.current.shown) return;
      requests.current.shown = number;
      setOutcome((old) => ({
        route,
        data: old?.route === route ? old.data : undefined,
        ...result,
      }));
    };
    api.get<T>(route).then(
      (data) => show({ data }),
      (error: unknown) => show({ error: asApiError(error) }),
    );
  }, [route, cause]);

  const current = withoutQuery(outcome?.route) === withoutQuery(route) ? outcome : undefined;
  return { data: current?.data, error: current?.error, reload };
}

export interface Pages<T> extends Resource<List<T>> {
  number: number;
  size: number;
  previous: (() => void) | undefined;
  next: (() => void) | undefined;
}

/** A paged list. It goes back to the first page when its filter changes, and Back keeps its page. */
export function usePages<T>(route: string, filter: Query = {}, freshness?: Freshness): Pages<T> {
  const list = withQuery(route, filter);
  const [trail, setTrail] = kept(`pages of ${route}`, { list, cursors: [] as (string | number)[] });
  const cursors = trail.list === list ? trail.cursors : [];
  const page = withQuery(route, { limit: PAGE_SIZE, ...filter, after: cursors.at(-1) });
  const resource = useResource<List<T>>(page, freshness);
  const next = resource.data?.next;
  const hasNext = next !== undefined && next !== cursors.at(-1);
  return {
    ...resource,
    number: cursors.length + 1,
    size: Number(filter.limit ?? PAGE_SIZE),
    previous: cursors.length ? () => setTrail({ list, cursors: cursors.slice(0, -1) }) : undefined,
    next: hasNext ? () => setTrail({ list, cursors: [...cursors, next] }) : undefined,
  };
}
