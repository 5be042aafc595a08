import "./desk.css";

import type { JSX } from "preact";

import { t } from "../../i18n";
import { TabbedPage, type Tab } from "../../ui/layout";
import { CounterTab } from "./CounterTab";
import { LedgerTab } from "./LedgerTab";
import { WalletsTab } from "./WalletsTab";

const tabs: Tab[] = [
  {
    path: "card",
    title: "Card on the reader",
    needs: "GET /readers/{reader}/card",
    view: CounterTab,
  },
  { path: "wallets", title: "Wallets", needs: "GET /wallets", view: WalletsTab },
  { path: "ledger", title: "Takings", needs: "GET /wallet-ledger", view: LedgerTab },
];

export function DeskPage(): JSX.Element {
  return <TabbedPage title={t("Card desk")} tabs={tabs} />;
}
