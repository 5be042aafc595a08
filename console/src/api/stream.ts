// The event stream. It is read with fetch, since EventSource cannot notice a line that has gone
// silent, and gives up for good after one refusal.
import { signal } from "@preact/signals";

import { language } from "../app/preferences";
import { API, credentials } from "./client";

const RETRY_MS = 2000;
/** Longer than the server leaves between keep-alives. */
const SILENCE_MS = 40_000;

export interface SiteEvent {
  id: number;
  time: string;
  kind: string;
  reason: string | null;
  device: string | null;
  door: string | null;
  reader: number | null;
  card: string | null;
  person: string | null;
  person_id: number | null;
  doubtful_time: boolean;
  detail: Record<string, unknown> | null;
}

export const streamLost = signal(false);
export const reconnections = signal(0);

const listeners = new Set<(event: SiteEvent) => void>();

/** Returns a function that ends the subscription. */
export function onEvent(listener: (event: SiteEvent) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

interface Position {
  lastId: number;
}

function deliver(line: string, position: Position): void {
  if (!line.startsWith("data:")) return;
  const event = JSON.parse(line.slice("data:".length)) as SiteEvent;
  position.lastId = event.id;
  for (const listener of listeners) listener(event);
}

async function read(position: Position, connection: AbortController): Promise<void> {
  const reply = await fetch(`${API}/events/stream`, {
    headers: { "Last-Event-ID": String(position.lastId), "Accept-Language": language.peek() },
    signal: connection.signal,
  });
  if (reply.status === 401) credentials.onRefused();
  if (!reply.ok || !reply.body) return;
  if (streamLost.peek()) reconnections.value++;
  streamLost.value = false;

  const reader = reply.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; ; ) {
    const watchdog = setTimeout(() => connection.abort(), SILENCE_MS);
    const chunk = await reader.read().finally(() => clearTimeout(watchdog));
    if (chunk.done) return;
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) deliver(line, position);
  }
}

/** Follows the events past an id, across any loss, until the function that it returns is called. */
export function followEvents(lastId: number): () => void {
  const position = { lastId };
  let connection: AbortController | undefined;
  let retry = 0;
  const connect = () => {
    const mine = (connection = new AbortController());
    const lost = () => {
      if (connection !== mine) return;
      streamLost.value = true;
      retry = setTimeout(connect, RETRY_MS);
    };
    read(position, mine).then(lost, lost);
  };
  connect();
  return () => {
    clearTimeout(retry);
    connection?.abort();
    connection = undefined;
    streamLost.value = false;
  };
}
