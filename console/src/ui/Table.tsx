import { ChevronLeft, ChevronRight, Download } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";

import { API, withQuery, type List, type Query } from "../api/client";
import type { Pages, Resource } from "../api/resource";
import { count } from "../format/number";
import { t } from "../i18n";
import { Button, LinkButton } from "./Button";
import { directionOf, SortButton, SortField, type Order } from "./sorting";
import { Empty, Loaded } from "./states";

export interface Column<T> {
  title: string;
  cell: (row: T) => ComponentChildren;
  /** Numbers align right. A code is one unbroken word, such as a time or a card. */
  kind?: "number" | "code" | "actions" | "tick";
  /** The server's name for the order of this column. The table then needs an `order`. */
  sort?: string;
  /** Stands in the heading in place of the title. */
  head?: ComponentChildren;
}

/** A list of fewer than this needs no total. */
const WORTH_COUNTING = 20;

interface TableProps<T> {
  /** A false one is left out, as for a role that may not use its buttons. */
  columns: (Column<T> | false)[];
  /** Shown when there are no rows: text, or an Empty. */
  empty: string | JSX.Element;
  order?: Order;
}

function Heading<T>({ column, order }: { column: Column<T>; order?: Order }): JSX.Element {
  const { title, kind, sort, head } = column;
  if (!sort || !order) return <th class={kind}>{head ?? <span>{title}</span>}</th>;
  return (
    <th class={kind} aria-sort={directionOf(order, sort)}>
      <SortButton title={title} sort={sort} order={order} />
    </th>
  );
}

/** On a phone each row becomes a card, with the column's title before each value. */
export function Table<T>({ rows, empty, ...props }: TableProps<T> & { rows: T[] }): JSX.Element {
  const columns = props.columns.filter((column) => column !== false);
  if (rows.length === 0) return typeof empty === "string" ? <Empty text={empty} /> : empty;
  return (
    <table class="table">
      <thead>
        <tr>
          {columns.map((column) => (
            <Heading column={column} order={props.order} />
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr>
            {columns.map(({ title, kind, cell }) => (
              <td class={kind} data-title={title}>
                <div>{cell(row)}</div>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** A list that the server does not count has a total once its last page is in view. */
function totalOf<T>(from: Resource<List<T>> | Pages<T>): number | undefined {
  const list = from.data;
  if (list?.total) return list.total;
  if (!list || list.next !== undefined) return undefined;
  const total = list.items.length + ("number" in from ? (from.number - 1) * from.size : 0);
  return total < WORTH_COUNTING ? undefined : total;
}

function Pager({ number, size, previous, next, data }: Pages<unknown>): JSX.Element {
  const pages = data?.total && count(Math.max(number, Math.ceil(data.total / size)));
  return (
    <>
      <span>
        {pages ? t("Page {number} of {pages}", { number, pages }) : t("Page {number}", { number })}
      </span>
      <Button
        small
        icon={ChevronLeft}
        label={t("Previous page")}
        disabled={!previous}
        onClick={previous}
      />
      <Button small icon={ChevronRight} label={t("Next page")} disabled={!next} onClick={next} />
    </>
  );
}

/** A list from the server, with its loading, error and empty states, and its pages if it has any. */
export function ListTable<T>(
  props: TableProps<T> & { from: Resource<List<T>> | Pages<T> },
): JSX.Element {
  const { from, ...table } = props;
  const total = totalOf(from);
  const hasPages = "number" in from && Boolean(from.previous ?? from.next);
  const columns = table.columns.filter((column) => column !== false);
  return (
    <>
      {table.order && <SortField columns={columns} order={table.order} />}
      <Loaded from={from}>{(list) => <Table {...table} rows={list.items} />}</Loaded>
      {(hasPages || total !== undefined) && (
        <div class="pager">
          {total !== undefined && (
            <span class="total">{t("{count} in all", { count: count(total) })}</span>
          )}
          {hasPages && <Pager {...from} />}
        </div>
      )}
    </>
  );
}

/** Downloads every page of a list, as filtered. */
export function ExportButtons({ route, filter }: { route: string; filter?: Query }): JSX.Element {
  const link = (format: string, name: string) => (
    <LinkButton
      download
      icon={Download}
      href={API + withQuery(route, { ...filter, format })}
      label={t("Export as {name}", { name })}
    >
      {name}
    </LinkButton>
  );
  return (
    <>
      {link("xlsx", "Excel")}
      {link("csv", "CSV")}
    </>
  );
}
