// What corrected swipes and leave have in common: whose they are, why, and who entered them.
import type { JSX } from "preact";

import { fieldError, type Query } from "../../api/client";
import type { Leave } from "../../api/schemas";
import { query } from "../../app/router";
import { dateTimeOf } from "../../format/time";
import { t } from "../../i18n";
import { FieldRow } from "../../ui/fields";
import { PeriodFields } from "../../ui/period";
import type { Column } from "../../ui/Table";
import { PersonLink } from "../people/person";
import { PersonFilter } from "./report";

type Entry = Pick<Leave, "person_id" | "key" | "name" | "reason" | "entered_by" | "entered_at">;

export function entryColumns<T extends Entry>(own: Column<T>[]): Column<T>[] {
  return [
    { title: t("Full name"), cell: (row) => <PersonLink id={row.person_id} name={row.name} /> },
    { title: t("Staff ID"), cell: (row) => row.key },
    ...own,
    { title: t("Reason"), cell: (row) => row.reason },
    { title: t("Entered by"), cell: (row) => `${row.entered_by} · ${dateTimeOf(row.entered_at)}` },
  ];
}

export const entryFilter = (): Query => ({
  person: query("person"),
  from: query("from"),
  to: query("to"),
});

export function EntryFilters(): JSX.Element {
  return (
    <FieldRow>
      <PeriodFields />
      <PersonFilter />
    </FieldRow>
  );
}

export function needsPerson(person: number | null): number {
  if (person === null) throw fieldError("person", t("Fill this in."));
  return person;
}
