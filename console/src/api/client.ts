// Every request to the server. The console uses the public API and nothing else.
import { signal } from "@preact/signals";

import { language } from "../app/preferences";
import { t } from "../i18n";

export const API = "/api/v1";

export type Query = Record<string, string | number | boolean | null | undefined>;

export interface List<T> {
  items: T[];
  next?: string | number;
}

interface ErrorBody extends Record<string, unknown> {
  code: string;
  message: string;
  field?: string;
}

export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly body: ErrorBody,
  ) {
    super(body.message);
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
export const credentials = { csrf: "", onRefused: (): void => undefined };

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

/** A Blob goes as it is, and any other body as JSON. Use this for a POST that changes nothing. */
export async function request<T>(method: string, route: string, body?: object): Promise<T> {
  const isFile = body instanceof Blob;
  const reply = await fetch(API + route, {
    method,
    headers: {
      "Accept-Language": language.peek(),
      "Content-Type": isFile ? "application/octet-stream" : "application/json",
      "X-CSRF-Token": credentials.csrf,
    },
    body: isFile ? body : body && JSON.stringify(body, refuseNaN),
  });
  const answer: unknown = await reply.json();
  if (reply.ok) return answer as T;
  if (reply.status === 401) credentials.onRefused();
  throw new ApiError(reply.status, (answer as { error: ErrorBody }).error);
}

function changing(method: string) {
  return async <T = unknown>(route: string, body: object = {}): Promise<T> => {
    const answer = await request<T>(method, route, method === "DELETE" ? undefined : body);
    changes.value++;
    return answer;
  };
}

export const api = {
  get: <T>(route: string): Promise<T> => request<T>("GET", route),
  post: changing("POST"),
  put: changing("PUT"),
  patch: changing("PATCH"),
  delete: changing("DELETE"),
};

/** A new idempotency key. crypto.randomUUID is missing on a page served without TLS. */
export function newKey(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
