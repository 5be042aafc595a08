// The order of a list. It lives in the address, and the server does the sorting.
import { ArrowDown, ArrowUp, ArrowUpDown } from "lucide-preact";
import type { JSX } from "preact";

import { query, setQuery } from "../app/router";
import { t } from "../i18n";
import { SelectField } from "./fields";

export interface Order {
  sort: string;
  descending: boolean;
}

/** Give it to the list's request and to its table. */
export function orderOf(usual: string): Order {
  return { sort: query("sort") || usual, descending: query("descending") === "true" };
}

export function directionOf(order: Order, sort: string): "ascending" | "descending" | undefined {
  if (order.sort !== sort) return undefined;
  return order.descending ? "descending" : "ascending";
}

const icons = { ascending: ArrowUp, descending: ArrowDown, none: ArrowUpDown };

export function SortButton(props: { title: string; sort: string; order: Order }): JSX.Element {
  const { title, sort, order } = props;
  const direction = directionOf(order, sort);
  const Icon = icons[direction ?? "none"];
  const choose = () => setQuery({ sort, descending: direction === "ascending" });
  return (
    <button type="button" class="sort" onClick={choose}>
      {title}
      <Icon aria-hidden />
    </button>
  );
}

/** For a phone, where a table has no headings to press. */
export function SortField(props: {
  columns: { title: string; sort?: string }[];
  order: Order;
}): JSX.Element {
  const { columns, order } = props;
  const choices = columns.flatMap(({ title, sort }) =>
    sort ? [[`+${sort}`, `${title} ↑`] as const, [`-${sort}`, `${title} ↓`] as const] : [],
  );
  return (
    <div class="sort-field">
      <SelectField<string>
        label={t("Sort by")}
        choices={choices}
        value={(order.descending ? "-" : "+") + order.sort}
        onChange={(value) => setQuery({ sort: value.slice(1), descending: value.startsWith("-") })}
      />
    </div>
  );
}
