import type { JSX } from "preact";

import { usePages, type Pages } from "../../api/resource";
import type { AttendanceDay } from "../../api/schemas";
import { query } from "../../app/router";
import { today } from "../../app/session";
import { dateOf, minuteOf } from "../../format/time";
import { t, type Message } from "../../i18n";
import { choicesOf } from "../../ui/choices";
import { FieldRow, inQuery, SelectField } from "../../ui/fields";
import { Panel } from "../../ui/layout";
import { Badge, type Tone } from "../../ui/Notice";
import { PeriodFields } from "../../ui/period";
import { ExportButtons, ListTable, type Column } from "../../ui/Table";
import {
  DepartmentFilter,
  minutesText,
  PersonFilter,
  SWIPES,
  whoColumns,
  whoFilter,
} from "./report";

const statuses = {
  present: "Present",
  incomplete: "Swipe missing",
  absent: "Absent",
  expected: "Not in yet",
  holiday: "Holiday",
  off: "Day off",
  leave: "On leave",
} satisfies Record<string, Message>;

const tones: Partial<Record<string, Tone>> = {
  present: "good",
  incomplete: "warn",
  absent: "bad",
  expected: "info",
};

/** With its date, where a night has run past the day that it belongs to. */
function swipeText(time: string | null, date: string): string {
  if (!time) return "";
  return dateOf(time) === date ? minuteOf(time) : `${dateOf(time).slice(5)} ${minuteOf(time)}`;
}

function dayColumns(): Column<AttendanceDay>[] {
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
function noDaysText({ next }: Pages<AttendanceDay>): string {
  return next
    ? t("Nothing matches on this page, but there are more pages.")
    : t("Nothing matches.");
}

export function DaysTab(): JSX.Element {
  const route = "/reports/attendance/days";
  const from = query("from") || query("to") || today();
  const days = { from, to: query("to") || from };
  const filter = { ...days, ...whoFilter(), only: query("only") };
  // Picking out one kind of day can take a look at everybody, which is too much for each swipe.
  const report = usePages<AttendanceDay>(route, filter, filter.only ? {} : SWIPES);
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
