// The columns that many tables have.
import type { ComponentChildren } from "preact";

import { money } from "../format/number";
import { dateTimeOf } from "../format/time";
import { t } from "../i18n";
import type { Column } from "./Table";

export function timeColumn<T>(title: string, time: (row: T) => string | null): Column<T> {
  return { title, kind: "code", cell: (row) => dateTimeOf(time(row)) };
}

export function moneyColumn<T>(title: string, amount: (row: T) => number | null): Column<T> {
  const cell = (row: T) => {
    const minor = amount(row);
    return minor === null ? "" : money(minor);
  };
  return { title, kind: "number", cell };
}

export function actionsColumn<T>(cell: (row: T) => ComponentChildren): Column<T> {
  return { title: t("Actions"), kind: "actions", cell };
}
