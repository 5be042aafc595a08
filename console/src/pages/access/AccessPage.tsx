import "./access.css";

import type { JSX } from "preact";

import { t } from "../../i18n";
import { TabbedPage, type Tab } from "../../ui/layout";
import { Delivery } from "./Delivery";
import { GroupsTab } from "./GroupsTab";
import { HolidaysTab } from "./HolidaysTab";
import { BoardsTab, DoorsTab } from "./OptionTabs";
import { SchedulesTab } from "./SchedulesTab";

const tabs: Tab[] = [
  { path: "groups", title: "Access groups", needs: "GET /groups", view: GroupsTab },
  { path: "schedules", title: "Schedules", needs: "GET /schedules", view: SchedulesTab },
  { path: "holidays", title: "Holidays", needs: "GET /holidays", view: HolidaysTab },
  { path: "doors", title: "Door options", needs: "GET /doors/{door}/options", view: DoorsTab },
  {
    path: "boards",
    title: "Board options",
    needs: "GET /devices/{device}/options",
    view: BoardsTab,
  },
];

export function AccessPage(): JSX.Element {
  return (
    <>
      <TabbedPage title={t("Access")} tabs={tabs} />
      <Delivery />
    </>
  );
}
