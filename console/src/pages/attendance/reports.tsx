import type { JSX } from "preact";

import { withQuery, type List } from "../../api/client";
import { usePages, type Pages } from "../../api/resource";
import type { SiteEvent } from "../../api/stream";
import { query, setQuery } from "../../app/router";
import { today } from "../../app/session";
import { count } from "../../format/number";
import { addDays, dateOf, dateTimeOf, minuteOf } from "../../format/time";
import { t, type Message } from "../../i18n";
import { choicesOf, NameFilter } from "../../ui/choices";
import { FieldRow, inQuery, SelectField, TextField } from "../../ui/fields";
import { Panel } from "../../ui/layout";
import { Badge, type Tone } from "../../ui/Notice";
import { PeriodFields } from "../../ui/period";
import { PersonField } from "../../ui/PersonField";
import { ExportButtons, ListTable, type Column } from "../../ui/Table";
import { PersonLink } from "../people/person";

const SWIPES = { after: (event: SiteEvent) => event.kind === "granted" };
const LOOK_BACK_HOURS = ["12", "24", "48", "72"];

interface Who {
  person_id: number;
  key: string | null;
  name: string;
  department: string | null;
  visitor?: boolean;
}

interface Inside extends Who {
  since: string;
  door: string;
}

type Minutes = Record<"hours" | "late_minutes" | "early_minutes", number>;

interface Day extends Who, Minutes {
  date: string;
  shift: string | null;
  status: keyof typeof statuses;
  first_in: string | null;
  last_out: string | null;
}

type Month = Who &
  Minutes &
  Record<"expected" | "present" | "absent" | "incomplete" | "late" | "left_early", number>;

const statuses = {
  present: "Present",
  incomplete: "Swipe missing",
  absent: "Absent",
  expected: "Not in yet",
  holiday: "Holiday",
  off: "Day off",
} satisfies Record<string, Message>;

const tones: Partial<Record<string, Tone>> = {
  present: "good",
  incomplete: "warn",
  absent: "bad",
  expected: "info",
};

function whoColumns(): Column<Who>[] {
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

function DepartmentFilter(): JSX.Element {
  return <NameFilter label={t("Department")} name="department" route="/departments" />;
}

function PersonFilter(): JSX.Element {
  return (
    <PersonField
      label={t("Person")}
      value={Number(query("person")) || null}
      onChange={(person) => setQuery({ person })}
    />
  );
}

const whoFilter = () => ({ department: query("department"), person: query("person") });
const minutesText = (minutes: number) => (minutes ? t("{minutes} min", { minutes }) : "");

export function InsideTab(): JSX.Element {
  const route = "/reports/inside";
  const filter = { department: query("department"), hours: query("hours") };
  const inside = usePages<Inside>(route, filter, SWIPES);
  const total = (inside.data as (List<Inside> & { total: number }) | undefined)?.total;
  return (
    <Panel
      title={
        total === undefined ? t("Inside now") : t("Inside now: {count}", { count: count(total) })
      }
      actions={<ExportButtons route={route} filter={filter} />}
    >
      <FieldRow>
        <DepartmentFilter />
        <SelectField
          label={t("Came in within")}
          choices={LOOK_BACK_HOURS.map((hours) => [hours, t("{hours} hours", { hours })] as const)}
          {...inQuery("hours", "24")}
        />
      </FieldRow>
      <ListTable
        from={inside}
        empty={t("Nobody's last swipe was on the way in.")}
        columns={[
          ...whoColumns(),
          { title: t("Came in"), kind: "code", cell: (row) => dateTimeOf(row.since) },
          { title: t("Door"), cell: (row) => row.door },
        ]}
      />
    </Panel>
  );
}

/** With its date, where a night has run past the day that it belongs to. */
function swipeText(time: string | null, date: string): string {
  if (!time) return "";
  return dateOf(time) === date ? minuteOf(time) : `${dateOf(time).slice(5)} ${minuteOf(time)}`;
}

function dayColumns(): Column<Day>[] {
  return [
    { title: t("Date"), kind: "code", cell: (day) => day.date },
    ...whoColumns(),
    { title: t("Work shift"), cell: (day) => day.shift },
    {
      title: t("Status"),
      kind: "code",
      cell: ({ status }) => <Badge tone={tones[status]}>{t(statuses[status])}</Badge>,
    },
    { title: t("First in"), kind: "code", cell: (day) => swipeText(day.first_in, day.date) },
    { title: t("Last out"), kind: "code", cell: (day) => swipeText(day.last_out, day.date) },
    {
      title: t("Hours worked"),
      kind: "number",
      cell: (day) => (day.hours ? day.hours.toFixed(2) : ""),
    },
    { title: t("Late"), kind: "number", cell: (day) => minutesText(day.late_minutes) },
    { title: t("Left early"), kind: "number", cell: (day) => minutesText(day.early_minutes) },
  ];
}

/** The server looks through only so many people for one page. */
function noDaysText({ next }: Pages<Day>): string {
  return next
    ? t("Nothing matches on this page, but there are more pages.")
    : t("Nothing matches.");
}

export function DaysTab(): JSX.Element {
  const route = "/reports/attendance/days";
  const from = query("from") || query("to") || today();
  const days = { from, to: query("to") || from };
  const filter = { ...days, ...whoFilter(), only: query("only") };
  const report = usePages<Day>(route, filter, SWIPES);
  const kinds = choicesOf({ ...statuses, late: "Late", left_early: "Left early" });
  return (
    <Panel title={t("By day")} actions={<ExportButtons route={route} filter={filter} />}>
      <FieldRow>
        <PeriodFields {...days} />
        <SelectField
          label={t("Status")}
          choices={[["", t("All")], ...kinds]}
          {...inQuery("only")}
        />
        <DepartmentFilter />
        <PersonFilter />
      </FieldRow>
      <ListTable from={report} columns={dayColumns()} empty={noDaysText(report)} />
    </Panel>
  );
}

function lastDayOf(month: string): string {
  const nextMonth = addDays(`${month}-28`, 4).slice(0, 7);
  return addDays(`${nextMonth}-01`, -1);
}

function monthColumns(month: string): Column<Month>[] {
  const times = (days: number, minutes: number) => (days ? `${days} (${minutesText(minutes)})` : 0);
  const details = ({ person_id: person }: Month) => (
    <a href={withQuery("/attendance/days", { person, from: `${month}-01`, to: lastDayOf(month) })}>
      {t("By day")}
    </a>
  );
  return [
    ...whoColumns(),
    { title: t("Days due"), kind: "number", cell: (row) => row.expected },
    { title: t("Present"), kind: "number", cell: (row) => row.present },
    { title: t("Absent"), kind: "number", cell: (row) => row.absent },
    { title: t("Swipe missing"), kind: "number", cell: (row) => row.incomplete },
    { title: t("Hours worked"), kind: "number", cell: (row) => row.hours.toFixed(2) },
    { title: t("Late"), kind: "number", cell: (row) => times(row.late, row.late_minutes) },
    {
      title: t("Left early"),
      kind: "number",
      cell: (row) => times(row.left_early, row.early_minutes),
    },
    { title: t("Details"), kind: "actions", cell: details },
  ];
}

export function MonthTab(): JSX.Element {
  const route = "/reports/attendance/month";
  const thisMonth = today().slice(0, 7);
  const field = inQuery("month", thisMonth);
  // Some browsers have no month picker, and give each keystroke as it is typed.
  const month = /^\d{4}-(0[1-9]|1[0-2])$/.test(field.value) ? field.value : thisMonth;
  const filter = { month, ...whoFilter() };
  return (
    <Panel
      title={t("Totals for {month}", { month })}
      actions={<ExportButtons route={route} filter={filter} />}
    >
      <FieldRow>
        <TextField label={t("Month")} type="month" {...field} />
        <DepartmentFilter />
        <PersonFilter />
      </FieldRow>
      <ListTable
        from={usePages<Month>(route, filter)}
        columns={monthColumns(month)}
        empty={t("Nothing matches.")}
      />
    </Panel>
  );
}
