import "./parking.css";

import type { JSX } from "preact";

import { t } from "../../i18n";
import { TabbedPage, type Tab } from "../../ui/layout";
import { BarredTab } from "./BarredTab";
import { CarsTab } from "./CarsTab";
import { ExceptionsTab } from "./ExceptionsTab";
import { LotsTab } from "./LotsTab";
import { PassesTab } from "./PassesTab";
import { PaymentsTab } from "./PaymentsTab";
import { ReportsTab } from "./ReportsTab";
import { ShiftsTab } from "./ShiftsTab";
import { TariffsTab } from "./tariff/TariffsTab";
import { VisitorCardsTab } from "./VisitorCardsTab";

const tabs: Tab[] = [
  { path: "lots", title: "Lots", needs: "GET /lots", view: LotsTab },
  { path: "cars", title: "Cars", needs: "GET /stays", view: CarsTab },
  { path: "passes", title: "Passes", needs: "GET /passes", view: PassesTab },
  { path: "barred", title: "Barred plates", needs: "GET /barred-plates", view: BarredTab },
  { path: "cards", title: "Visitors' cards", needs: "GET /visitor-cards", view: VisitorCardsTab },
  { path: "payments", title: "Payments", needs: "GET /payments", view: PaymentsTab },
  { path: "shifts", title: "Cashiers' shifts", needs: "GET /shifts", view: ShiftsTab },
  {
    path: "exceptions",
    title: "Exceptions",
    needs: "GET /parking/exceptions",
    view: ExceptionsTab,
  },
  { path: "reports", title: "Reports", needs: "GET /parking/revenue", view: ReportsTab },
  { path: "tariffs", title: "Tariffs", needs: "GET /tariffs", view: TariffsTab },
];

export function ParkingPage(): JSX.Element {
  return <TabbedPage title={t("Car park")} tabs={tabs} />;
}
