import "./people.css";

import type { JSX } from "preact";

import { segment } from "../../app/router";
import { t } from "../../i18n";
import { TabbedPage, type Tab } from "../../ui/layout";
import { DepartmentsTab } from "./DepartmentsTab";
import { DirectoryTab } from "./DirectoryTab";
import { PersonPage } from "./PersonPage";
import { VisitorsTab } from "./VisitorsTab";

const tabs: Tab[] = [
  { path: "", title: "Card holders", needs: "GET /people", view: DirectoryTab },
  { path: "visitors", title: "Visitors' passes", needs: "GET /visitors", view: VisitorsTab },
  { path: "departments", title: "Departments", needs: "GET /departments", view: DepartmentsTab },
];

export function PeoplePage(): JSX.Element {
  const id = segment(1);
  if (/^\d+$/.test(id)) return <PersonPage key={id} id={id} />;
  return <TabbedPage title={t("People")} tabs={tabs} />;
}
