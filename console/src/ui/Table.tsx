import { ChevronLeft, ChevronRight, Download } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";

import { API, withQuery, type List, type Query } from "../api/client";
import type { Pages, Resource } from "../api/resource";
import { t } from "../i18n";
import { Button, LinkButton } from "./Button";
import { Empty, Loaded } from "./states";

export interface Column<T> {
  title: string;
  cell: (row: T) => ComponentChildren;
  /** Numbers align right. A code is one unbroken word, such as a time or a card. */
  kind?: "number" | "code" | "actions";
}

interface TableProps<T> {
  /** A false one is left out, as for a role that may not use its buttons. */
  columns: (Column<T> | false)[];
  /** Shown when there are no rows: text, or an Empty. */
  empty: string | JSX.Element;
}

/** On a phone each row becomes a card, with the column's title before each value. */
export function Table<T>({ rows, empty, ...props }: TableProps<T> & { rows: T[] }): JSX.Element {
  const columns = props.columns.filter((column) => column !== false);
  if (rows.length === 0) return typeof empty === "string" ? <Empty text={empty} /> : empty;
  return (
    <table class="table">
      <thead>
        <tr>
          {columns.map(({ title, kind }) => (
            <th class={kind}>
              <span>{title}</span>
            </th>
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

function Pager({ number, previous, next }: Pages<unknown>): JSX.Element | null {
  if (!previous && !next) return null;
  return (
    <div class="pager">
      <span>{t("Page {number}", { number })}</span>
      <Button
        small
        icon={ChevronLeft}
        label={t("Previous page")}
        disabled={!previous}
        onClick={previous}
      />
      <Button small icon={ChevronRight} label={t("Next page")} disabled={!next} onClick={next} />
    </div>
  );
}

/** A list from the server, with its loading, error and empty states, and its pages if it has any. */
export function ListTable<T>(
  props: TableProps<T> & { from: Resource<List<T>> | Pages<T> },
): JSX.Element {
  const { from, ...table } = props;
  return (
    <>
      <Loaded from={from}>{(list) => <Table {...table} rows={list.items} />}</Loaded>
      {"number" in from && <Pager {...from} />}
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
