// The people of a roll-call: loaded whole once, and then kept up with only what has changed.
import { useEffect, useState } from "preact/hooks";

import { asApiError, path, send, withQuery, type ApiError, type List } from "../../api/client";
import type { RollCallPerson } from "../../api/schemas";
import { t } from "../../i18n";
import { caughtUp } from "./outbox";

const POLL_MS = 1500;
const STALL_MS = 15_000;

export interface Listing extends List<RollCallPerson> {
  version: number;
  ended: boolean;
  outdated: boolean;
}

export interface Department {
  /** Empty for those who have none. */
  name: string;
  visitors: boolean;
  people: RollCallPerson[];
}

/** By pinyin, and with 2 before 10. */
const collator = new Intl.Collator("zh-CN", { numeric: true });
const compare = (a: string, b: string) => collator.compare(a, b);

function inOrder(whole: Listing): Listing {
  const items = [...whole.items].sort((a, b) => compare(a.name ?? "", b.name ?? ""));
  return { ...whole, items };
}

function merged(old: Listing, news: Listing): Listing {
  if (news.version === old.version && news.outdated === old.outdated) return old;
  const changed = new Map(news.items.map((person) => [person.person_id, person]));
  return { ...news, items: old.items.map((person) => changed.get(person.person_id) ?? person) };
}

/** Thousands of people take minutes on a poor link, so this gives up only when nothing comes. */
async function getWhileFlowing(route: string): Promise<Listing> {
  const stop = new AbortController();
  let timer = 0;
  const waitAnew = () => {
    clearTimeout(timer);
    timer = setTimeout(() => stop.abort(), STALL_MS);
  };
  const watch = new TransformStream<Uint8Array, Uint8Array>({
    transform(bytes, next) {
      waitAnew();
      next.enqueue(bytes);
    },
  });
  waitAnew();
  try {
    const reply = await send(route, { signal: stop.signal });
    return (await new Response(reply.body?.pipeThrough(watch)).json()) as Listing;
  } finally {
    clearTimeout(timer);
  }
}

export function useListing(call: number): { data?: Listing; error?: ApiError } {
  const [state, setState] = useState<{ data?: Listing; error?: ApiError }>({});
  useEffect(() => {
    let data: Listing | undefined;
    let timer = 0;
    const left = new AbortController();
    const poll = async () => {
      try {
        const route = withQuery(path`/roll-calls/${call}/people`, { since: data?.version });
        const news = await getWhileFlowing(route);
        data = data ? merged(data, news) : inOrder(news);
        setState((old) => (old.data === data && !old.error ? old : { data }));
        caughtUp(call, data.version);
      } catch (error) {
        setState({ data, error: asApiError(error) });
      }
      if (!left.signal.aborted) timer = setTimeout(() => void poll(), POLL_MS);
    };
    void poll();
    return () => {
      left.abort();
      clearTimeout(timer);
    };
  }, [call]);
  return state;
}

/** Those with no department come last, and visitors after them. */
export function byDepartment(people: RollCallPerson[]): Department[] {
  const found = new Map<string, Department>();
  for (const person of people) {
    const name = person.visitor ? "" : (person.department ?? "");
    const key = `${person.visitor} ${name}`;
    const department = found.get(key) ?? { name, visitors: person.visitor, people: [] };
    department.people.push(person);
    found.set(key, department);
  }
  const place = ({ name, visitors }: Department) => Number(!name) + Number(visitors);
  return [...found.values()].sort((a, b) => place(a) - place(b) || compare(a.name, b.name));
}

export function titleOf({ name, visitors }: Department): string {
  return visitors ? t("Visitors") : name || t("No department");
}

export function nameOfPerson({ name, key, person_id }: RollCallPerson): string {
  return name ?? key ?? t("Person {id}", { id: person_id });
}

export const countMissing = (people: RollCallPerson[]): number =>
  people.filter((person) => !person.safe).length;
