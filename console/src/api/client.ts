// Every request to the server. The console uses the public API and nothing else.
import { signal } from "@preact/signals";

import { language } from "../app/preferences";
import { t } from "../i18n";
import { API, located } from "./address";
import { byServerClock, momentGiven, noteClock, type Moment } from "./deadline";
import { inCaptions, type Fault } from "./wording";

export { API };

const HANGS_MS = 3000;
/** Longer than the server's patience with any change, so that none is carried out afterwards. */
const GIVE_UP_MS = 45_000;
const MISREAD_MS = 1000;

type Sending = Omit<RequestInit, "headers"> & { headers?: Record<string, string> };

export type Query = Record<string, string | number | boolean | null | undefined>;

export interface List<T> {
  items: T[];
  next?: string | number;
  /** On all pages together, where the server counts them. */
  total?: number;
}

interface ErrorBody extends Fault, Record<string, unknown> {
  code: string;
}

export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly body: ErrorBody,
  ) {
    super(inCaptions(body));
  }
}

/** For a fault that a form finds by itself: it shows beside the field, as the server's do. */
export function fieldError(field: string, message: string): ApiError {
  return new ApiError(400, { code: "invalid", message, field });
}

export function asApiError(error: unknown): ApiError {
  if (error instanceof ApiError) return error;
  return new ApiError(0, { code: "unreachable", message: t("The server cannot be reached.") });
}

/** Counts the changes made from this page. Whatever shows the server's data reloads on each. */
export const changes = signal(0);

/** Filled in by the session. */
export const credentials: { csrf: string; onRefused: (why: string) => void } = {
  csrf: "",
  onRefused: () => undefined,
};

/** path`/doors/${name}/open` keeps each value inside its own segment. */
export function path(parts: TemplateStringsArray, ...values: (string | number)[]): string {
  return String.raw(parts, ...values.map(encodeURIComponent));
}

/** Leaves out what is empty, null or false. */
export function withQuery(route: string, query: Query): string {
  const given = Object.entries(query).filter(([, value]) => value || value === 0);
  const text = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return text ? `${route}?${text}` : route;
}

/** JSON would turn a mistyped number into null, which the server takes for "clear this". */
function refuseNaN(name: string, value: unknown): unknown {
  if (Number.isNaN(value)) throw fieldError(name, t("Enter a number."));
  return value;
}

/** How many requests have waited too long for their answer, and still do. */
export const hanging = signal(0);

/** Says so while a request hangs, and gives it up in the end. */
async function watched<T>(run: (stop: AbortSignal) => Promise<T>): Promise<T> {
  const stop = new AbortController();
  let counted = 0;
  const timers = [
    setTimeout(() => (hanging.value += counted = 1), HANGS_MS),
    setTimeout(() => stop.abort(), GIVE_UP_MS),
  ];
  try {
    return await run(stop.signal);
  } catch (error) {
    if (!stop.signal.aborted) throw error;
    const message = t("No answer came. See whether it was done before you try again.");
    throw new ApiError(0, { code: "unsure", message });
  } finally {
    for (const timer of timers) clearTimeout(timer);
    hanging.value -= counted;
  }
}

/** Gives the reply if it is a success, and throws the server's error if not. */
export async function send(route: string, init: Sending = {}): Promise<Response> {
  const { csrf } = credentials;
  const reply = await fetch(located(API + route), {
    ...init,
    headers: { "Accept-Language": language.peek(), "X-CSRF-Token": csrf, ...init.headers },
  });
  noteClock(reply);
  if (reply.ok) return reply;
  const { error } = (await reply.json()) as { error: ErrorBody };
  // A refusal of the login before this one says nothing about this one.
  if (reply.status === 401 && route !== "/login" && csrf === credentials.csrf)
    credentials.onRefused(error.ended ? error.message : t("You have been logged out."));
  throw new ApiError(reply.status, error);
}

/**
 * Says when the change was given, so that the server never carries it out late. After a restart of
 * the server or a sleep of this machine, our reading of its clock is wrong. The refusal corrects
 * it, and nothing was done, so the change goes once more with its true age.
 */
async function sendInTime(route: string, init: Sending, given: Moment): Promise<Response> {
  const sendAs = (time: number) =>
    send(route, { ...init, headers: { ...init.headers, "Gatehouse-Given": String(time) } });
  const told = byServerClock(given);
  try {
    return await sendAs(told);
  } catch (error) {
    const corrected = byServerClock(given);
    if (!asApiError(error).body.late || Math.abs(corrected - told) < MISREAD_MS) throw error;
    return sendAs(corrected);
  }
}

/** A Blob goes as it is, and any other body as JSON. Use this for a POST that changes nothing. */
export async function request<T>(method: string, route: string, body?: object): Promise<T> {
  const given = momentGiven();
  const isFile = body instanceof Blob;
  const init = {
    method,
    headers: { "Content-Type": isFile ? "application/octet-stream" : "application/json" },
    body: isFile ? body : body && JSON.stringify(body, refuseNaN),
  };
  const run = async (signal?: AbortSignal) => {
    const reply = await (method === "GET"
      ? send(route, { signal })
      : sendInTime(route, { ...init, signal }, given));
    return (await reply.json()) as T;
  };
  return isFile ? run() : watched(run); // A file may take any time, and shows its own progress.
}

export function changing(method: string) {
  return async <T = unknown>(route: string, body: object = {}): Promise<T> => {
    const answer = await request<T>(method, route, method === "DELETE" ? undefined : body);
    changes.value++;
    return answer;
  };
}

export const api = {
  get: <T>(route: string): Promise<T> => request<T>("GET", route),
  post: changing("POST"),
  /** An edit of anything that a page can show goes through edit.ts, and is refused if stale. */
  setSecret: changing("PUT"),
  delete: changing("DELETE"),
};

/** A new idempotency key. crypto.randomUUID is missing on a page served without TLS. */
export function newKey(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
