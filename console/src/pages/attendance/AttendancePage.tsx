import "./attendance.css";

import type { JSX } from "preact";

import { t } from "../../i18n";
import { TabbedPage, type Tab } from "../../ui/layout";
import { Assignments } from "./Assignments";
import { CorrectionsTab } from "./Corrections";
import { CountingTab } from "./CountingTab";
import { DaysTab } from "./DaysTab";
import { InsideTab } from "./InsideTab";
import { LeaveTab } from "./Leave";
import { MonthTab } from "./MonthTab";
import { Rotas } from "./Rotas";
import { Shifts } from "./Shifts";

function ShiftsTab(): JSX.Element {
  return (
    <>
      <Shifts />
      <Rotas />
      <Assignments />
    </>
  );
}

const tabs: Tab[] = [
  { path: "inside", title: "Inside now", needs: "GET /reports/inside", view: InsideTab },
  { path: "days", title: "By day", needs: "GET /reports/attendance/days", view: DaysTab },
  { path: "month", title: "By month", needs: "GET /reports/attendance/month", view: MonthTab },
  {
    path: "corrections",
    title: "Corrected swipes",
    needs: "GET /swipe-corrections",
    view: CorrectionsTab,
  },
  { path: "leave", title: "Leave", needs: "GET /leave", view: LeaveTab },
  { path: "shifts", title: "Work shifts", needs: "GET /work-assignments", view: ShiftsTab },
  { path: "doors", title: "How doors count", needs: "GET /work-assignments", view: CountingTab },
];

export function AttendancePage(): JSX.Element {
  return <TabbedPage title={t("Attendance")} tabs={tabs} />;
}
