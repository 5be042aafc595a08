import type { JSX } from "preact";

import { t } from "../../i18n";
import { TabbedPage, type Tab } from "../../ui/layout";
import { WallsTab } from "../live/WallsTab";
import { NoticesTab } from "../notices/NoticesTab";
import { AccountTab } from "./AccountTab";
import { AuditTab } from "./AuditTab";
import { BackupTab } from "./BackupTab";
import { MonitoringTab } from "./MonitoringTab";
import { MqttTab } from "./MqttTab";
import { OperatorsTab } from "./OperatorsTab";
import { PicturesTab } from "./PicturesTab";
import { SiteTab } from "./SiteTab";
import { TokensTab } from "./TokensTab";
import { WebhooksTab } from "./WebhooksTab";

const tabs: Tab[] = [
  { path: "site", title: "Site", needs: "PATCH /settings", view: SiteTab },
  { path: "operators", title: "Operators", needs: "GET /operators", view: OperatorsTab },
  { path: "tokens", title: "API tokens", needs: "GET /tokens", view: TokensTab },
  { path: "walls", title: "Wall screens", needs: "GET /walls", view: WallsTab },
  { path: "notices", title: "Notices", needs: "GET /notices", view: NoticesTab },
  { path: "mqtt", title: "MQTT", needs: "GET /mqtt", view: MqttTab },
  { path: "webhooks", title: "Webhooks", needs: "GET /webhooks", view: WebhooksTab },
  { path: "monitoring", title: "Monitoring", needs: "PUT /retention", view: MonitoringTab },
  { path: "audit", title: "Audit trail", needs: "GET /audit", view: AuditTab },
  { path: "pictures", title: "Pictures", needs: "PATCH /picture-limits", view: PicturesTab },
  { path: "backup", title: "Backup", needs: "GET /backup", view: BackupTab },
  { path: "account", title: "My account", needs: "GET /account", view: AccountTab },
];

export function SettingsPage(): JSX.Element {
  return <TabbedPage title={t("Settings")} tabs={tabs} />;
}
