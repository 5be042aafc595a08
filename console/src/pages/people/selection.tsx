// Which people are ticked. Ticks outlast a new search, so that a list can be gathered from several.
import type { JSX } from "preact";

import { withQuery, type Query } from "../../api/client";
import type { Person } from "../../api/schemas";
import { kept } from "../../app/place";
import { t } from "../../i18n";
import type { Column } from "../../ui/Table";
import { nameOrBlank } from "./person";

interface Ticks {
  /** The search of which everybody is chosen. `ids` are then those who are left out. */
  allOf?: string;
  ids: ReadonlySet<number>;
}

const NOBODY: Ticks = { ids: new Set() };

export interface Selection {
  size: number;
  isAll: boolean;
  has: (id: number) => boolean;
  tick: (ids: number[], on: boolean) => void;
  chooseAll: () => void;
  chooseOnly: (ids: number[]) => void;
  /** The members of POST /people/changes that say who is meant. */
  request: object;
}

export function selectionOf(filter: Query, total: number): Selection {
  const search = withQuery("", filter);
  const [stored, store] = kept("people", NOBODY);
  // "All that match" must not come to mean the matches of another search.
  const ticks = stored.allOf === undefined || stored.allOf === search ? stored : NOBODY;
  const isAll = ticks.allOf !== undefined;
  const size = isAll ? total - ticks.ids.size : ticks.ids.size;
  const given = Object.fromEntries(Object.entries(filter).filter(([, value]) => value));
  const tick = (changed: number[], on: boolean) => {
    const ids = new Set(ticks.ids);
    for (const id of changed) {
      if (on === isAll) ids.delete(id);
      else ids.add(id);
    }
    store({ ...ticks, ids });
  };
  return {
    size,
    isAll,
    has: (id) => ticks.ids.has(id) !== isAll,
    tick,
    chooseAll: () => store({ allOf: search, ids: new Set() }),
    chooseOnly: (ids) => store({ ids: new Set(ids) }),
    request: isAll
      ? { ...given, all: true, except: [...ticks.ids], expect: size }
      : { people: [...ticks.ids], status: given.status },
  };
}

export function tickColumn({ has, tick }: Selection, page: Person[]): Column<Person> {
  const box = (label: string, ids: number[]): JSX.Element => (
    <input
      type="checkbox"
      aria-label={label}
      checked={ids.every(has)}
      indeterminate={ids.some(has) && !ids.every(has)}
      onChange={(event) => tick(ids, event.currentTarget.checked)}
    />
  );
  const onPage = page.map(({ id }) => id);
  return {
    title: t("Select"),
    kind: "tick",
    head: box(t("Select this page"), onPage),
    cell: ({ id, name }) => box(t("Select {name}", { name: nameOrBlank(name) }), [id]),
  };
}
