import type { JSX } from "preact";

import { withQuery } from "../../api/client";
import type { AttendanceMonth } from "../../api/schemas";
import { language } from "../../app/preferences";
import { today } from "../../app/session";
import { t } from "../../i18n";
import { FieldRow, inQuery, TextField } from "../../ui/fields";
import { Panel } from "../../ui/layout";
import { Badge } from "../../ui/Notice";
import { ExportButtons, ListTable, type Column } from "../../ui/Table";
import { Closing } from "./Closing";
import { useFullPages } from "./fullPages";
import {
  daysOfMonth,
  DepartmentFilter,
  minutesText,
  PersonFilter,
  whoColumns,
  whoFilter,
} from "./report";

const hoursText = (minutes: number) => (minutes ? (minutes / 60).toFixed(2) : 0);

function monthColumns(month: string): Column<AttendanceMonth>[] {
  const times = (days: number, minutes: number) => (days ? `${days} (${minutesText(minutes)})` : 0);
  const details = ({ person_id: person, late_records }: AttendanceMonth) => (
    <>
      {late_records > 0 && (
        <Badge tone="warn">{t("Came after closing: {count}", { count: late_records })}</Badge>
      )}
      <a href={withQuery("/attendance/days", { person, ...daysOfMonth(month) })}>{t("By day")}</a>
    </>
  );
  return [
    ...whoColumns(),
    { title: t("Days due"), kind: "number", cell: (row) => row.expected },
    { title: t("Present"), kind: "number", cell: (row) => row.present },
    { title: t("Absent"), kind: "number", cell: (row) => row.absent },
    { title: t("Swipe missing"), kind: "number", cell: (row) => row.incomplete },
    { title: t("Hours worked"), kind: "number", cell: (row) => row.hours.toFixed(2) },
    {
      title: t("Overtime (hours)"),
      kind: "number",
      cell: (row) => hoursText(row.overtime_minutes),
    },
    { title: t("Leave (hours)"), kind: "number", cell: (row) => hoursText(row.leave_minutes) },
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
      actions={
        <ExportButtons
          route="/reports/attendance/sheet"
          filter={{ ...filter, language: language.value.slice(0, 2) }}
        />
      }
    >
      <FieldRow>
        <TextField label={t("Month")} type="month" {...field} />
        <DepartmentFilter />
        <PersonFilter />
      </FieldRow>
      <Closing month={month} />
      <div class="attendance-report">
        <ListTable
          from={useFullPages<AttendanceMonth>(route, filter)}
          columns={monthColumns(month)}
          empty={t("Nothing matches.")}
        />
      </div>
    </Panel>
  );
}
