// What the reports have in common.
import type { JSX } from "preact";

import type { Query } from "../../api/client";
import type { PersonInside } from "../../api/schemas";
import type { SiteEvent } from "../../api/stream";
import { query, setQuery } from "../../app/router";
import { addDays } from "../../format/time";
import { t } from "../../i18n";
import { NameFilter } from "../../ui/choices";
import { Badge } from "../../ui/Notice";
import { PersonField } from "../../ui/PersonField";
import type { Column } from "../../ui/Table";
import { PersonLink } from "../people/person";

export const SWIPES = { after: (event: SiteEvent): boolean => event.kind === "granted" };

export type Who = Pick<PersonInside, "person_id" | "key" | "name" | "department"> &
  Partial<Pick<PersonInside, "visitor">>;

export function whoColumns(): Column<Who>[] {
  const name = (who: Who) => (
    <span class="holder">
      <PersonLink id={who.person_id} name={who.name} />
      {who.visitor && <Badge tone="info">{t("Visitor")}</Badge>}
    </span>
  );
  return [
    { title: t("Full name"), cell: name },
    { title: t("Staff ID"), cell: (who) => who.key },
    { title: t("Department"), cell: (who) => who.department },
  ];
}

export function DepartmentFilter(): JSX.Element {
  return <NameFilter label={t("Department")} name="department" route="/departments" />;
}

export function PersonFilter(): JSX.Element {
  return (
    <PersonField
      label={t("Person")}
      value={Number(query("person")) || null}
      onChange={(person) => setQuery({ person })}
    />
  );
}

export function daysOfMonth(month: string): { from: string; to: string } {
  const nextMonth = addDays(`${month}-28`, 4).slice(0, 7);
  return { from: `${month}-01`, to: addDays(`${nextMonth}-01`, -1) };
}

export const whoFilter = (): Query => ({
  department: query("department"),
  person: query("person"),
});
export const minutesText = (minutes: number): string =>
  minutes ? t("{minutes} min", { minutes }) : "";
