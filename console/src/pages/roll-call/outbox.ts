// Ticks that the server has yet to take. They outlast the page, and are sent until it does.
import { effect, signal } from "@preact/signals";

import { BASE } from "../../api/address";
import { asApiError, newKey, path, request } from "../../api/client";
import type { RollCallMarks } from "../../api/schemas";
import { endedBecause, may } from "../../app/session";
import { toast } from "../../ui/Toasts";

const RETRY_MS = 1500;
const MOST_AT_ONCE = 1000;
const PREFIX = `roll-call ${BASE} `;
/** The server's answers that no retry will change. */
const REFUSALS = [400, 404];

export interface Tick {
  call: number;
  person: number;
  safe: boolean;
  /** The roll-call's version on the screen when it was made. */
  version: number;
  /** The version in which the server took it. It is shown until the list has caught up. */
  takenIn?: number;
}

export const keyOf = (call: number, person: number): string => `${PREFIX}${call} ${person}`;

/** A browser may refuse storage. The ticks then last as long as the tab. */
function withStorage<T>(work: (storage: Storage) => T): T | undefined {
  try {
    return work(localStorage);
  } catch {
    return undefined;
  }
}

function stored(storage: Storage): [string, Tick][] {
  const keys = Object.keys(storage).filter((key) => key.startsWith(PREFIX));
  return keys.map((key) => [key, JSON.parse(storage.getItem(key) ?? "") as Tick]);
}

function phoneKey(storage: Storage): string {
  const key = storage.getItem("roll-call-phone") ?? newKey();
  storage.setItem("roll-call-phone", key);
  return key;
}

const from = withStorage(phoneKey) ?? newKey();

export const ticks = signal<ReadonlyMap<string, Tick>>(new Map(withStorage(stored)));
/** Ticks that were not applied, because somebody else had marked that person since. */
export const overtaken = signal<Tick[]>([]);
/** Whether the last try to send failed. */
export const stuck = signal(false);

export const unsent = (): Tick[] => [...ticks.value.values()].filter((tick) => !tick.takenIn);

/** Puts each in the place of any other tick for its person; or, if `keep` is false, drops it. */
function update(changed: Tick[], keep: boolean): void {
  const next = new Map(ticks.peek());
  for (const tick of changed) {
    const key = keyOf(tick.call, tick.person);
    if (keep) next.set(key, tick);
    else next.delete(key);
    withStorage((storage) =>
      keep && !tick.takenIn ? storage.setItem(key, JSON.stringify(tick)) : storage.removeItem(key),
    );
  }
  ticks.value = next;
}

export const addTick = (tick: Tick): void => update([tick], true);

/** The list on the screen now holds every mark up to this version. */
export function caughtUp(call: number, version: number): void {
  const shown = [...ticks.peek().values()].filter(
    (tick) => tick.call === call && tick.takenIn && tick.takenIn <= version,
  );
  if (shown.length > 0) update(shown, false);
}

/** A person may have been tapped again while their tick was on its way. */
const isLatest = (tick: Tick) => ticks.peek().get(keyOf(tick.call, tick.person)) === tick;

async function sendLike({ call, safe, version }: Tick): Promise<void> {
  const batch = unsent()
    .filter((tick) => tick.call === call && tick.safe === safe && tick.version === version)
    .slice(0, MOST_AT_ONCE);
  const body = { people: batch.map((tick) => tick.person), safe, version, from };
  try {
    const answer = await request<RollCallMarks>("POST", path`/roll-calls/${call}/marks`, body);
    const sent = batch.filter(isLatest);
    const lost = sent.filter((tick) => answer.overtaken.includes(tick.person));
    update(
      sent.map((tick) => ({ ...tick, takenIn: answer.version })),
      true,
    );
    update(lost, false);
    overtaken.value = [...overtaken.peek(), ...lost];
  } catch (error) {
    if (!REFUSALS.includes(asApiError(error).status)) throw error;
    toast(asApiError(error).message, "bad");
    update(batch.filter(isLatest), false);
  }
}

const maySend = () => may("POST /roll-calls/{id}/marks") && endedBecause.value === undefined;
let sending = false;

/** One request at a time, so that this phone's own ticks arrive in their order. */
async function sendAll(): Promise<void> {
  if (sending) return;
  sending = true;
  for (let [next] = unsent(); next && maySend(); [next] = unsent()) {
    try {
      await sendLike(next);
      stuck.value = false;
    } catch {
      stuck.value = true;
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
    }
  }
  sending = false;
}

effect(() => {
  if (unsent().length > 0 && maySend()) setTimeout(() => void sendAll());
});

addEventListener("beforeunload", (event) => {
  if (unsent().length > 0) event.preventDefault();
});
