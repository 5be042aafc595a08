import type { JSX } from "preact";

import type { AttendanceDay } from "../../api/schemas";
import { query } from "../../app/router";
import { may, today } from "../../app/session";
import { dateOf, minuteOf } from "../../format/time";
import { t, type Message } from "../../i18n";
import { choicesOf } from "../../ui/choices";
import { actionsColumn } from "../../ui/columns";
import { DialogButton } from "../../ui/DialogButton";
import { FieldRow, inQuery, SelectField } from "../../ui/fields";
import { Panel } from "../../ui/layout";
import { Badge, type Tone } from "../../ui/Notice";
import { PeriodFields } from "../../ui/period";
import { ExportButtons, ListTable, type Column } from "../../ui/Table";
import { CorrectionForm } from "./Corrections";
import { useFullPages } from "./fullPages";
import { LeaveForm, leaveKinds } from "./Leave";
import { DepartmentFilter, PersonFilter, SWIPES, whoColumns, whoFilter } from "./report";

const statuses = {
  present: "Present",
  incomplete: "Swipe missing",
  absent: "Absent",
  expected: "Not in yet",
  holiday: "Holiday",
  off: "Day off",
  leave: "On leave",
} satisfies Record<string, Message>;

const traits = {
  late: "Late",
  left_early: "Left early",
  overtime: "Overtime",
  away: "Time away",
  corrected: "Corrected swipes",
  late_records: "Swipes that came too late",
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

function badges(day: AttendanceDay): JSX.Element {
  const all: [number, Tone, string][] = [
    [day.late_minutes, "warn", t("{minutes} min late", { minutes: day.late_minutes })],
    [day.early_minutes, "warn", t("Left {minutes} min early", { minutes: day.early_minutes })],
    [day.overtime_minutes, "info", t("{minutes} min overtime", { minutes: day.overtime_minutes })],
    [day.away_minutes, "plain", t("{minutes} min away", { minutes: day.away_minutes })],
    [day.corrections, "plain", t("Swipe corrected")],
    [day.late_records, "warn", t("Came after closing: {count}", { count: day.late_records })],
  ];
  return (
    <span class="day-badges">
      <Badge tone={tones[day.status]}>{t(statuses[day.status])}</Badge>
      {all.map(([amount, tone, text]) => amount > 0 && <Badge tone={tone}>{text}</Badge>)}
      {day.leave_kinds.map((kind) => (
        <Badge tone="info">{t(leaveKinds[kind])}</Badge>
      ))}
    </span>
  );
}

/** Only a day with something to explain has them, so that those days stand out. */
function mendButtons(day: AttendanceDay): JSX.Element | string {
  const amiss = day.status === "absent" || day.status === "incomplete";
  if (day.closed) return t("Month closed");
  if (!amiss && !day.late_minutes && !day.early_minutes) return "";
  return (
    <>
      <DialogButton small dialog={<CorrectionForm day={day} />}>
        {t("Add swipe")}
      </DialogButton>
      <DialogButton small dialog={<LeaveForm day={day} />}>
        {t("Leave")}
      </DialogButton>
    </>
  );
}

function dayColumns(): (Column<AttendanceDay> | false)[] {
  return [
    { title: t("Date"), kind: "code", cell: (day) => day.date },
    ...whoColumns(),
    { title: t("Work shift"), cell: (day) => day.shift },
    { title: t("Status"), cell: badges },
    { title: t("First in"), kind: "code", cell: (day) => swipeText(day.first_in, day.date) },
    { title: t("Last out"), kind: "code", cell: (day) => swipeText(day.last_out, day.date) },
    {
      title: t("Hours worked"),
      kind: "number",
      cell: (day) => (day.hours ? day.hours.toFixed(2) : ""),
    },
    may("POST /swipe-corrections") && actionsColumn(mendButtons),
  ];
}

export function DaysTab(): JSX.Element {
  const route = "/reports/attendance/days";
  const from = query("from") || query("to") || today();
  const days = { from, to: query("to") || from };
  const filter = { ...days, ...whoFilter(), only: query("only") };
  // Picking out one kind of day can take a look at everybody, which is too much for each swipe.
  const report = useFullPages<AttendanceDay>(route, filter, filter.only ? {} : SWIPES);
  const kinds = choicesOf({ ...statuses, ...traits });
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
      <div class="attendance-report">
        <ListTable from={report} columns={dayColumns()} empty={t("Nothing matches.")} />
      </div>
    </Panel>
  );
}
