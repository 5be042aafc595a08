// The console's pages, in the order of the sidebar.
import { Activity, Cpu, History, Settings, type LucideIcon } from "lucide-preact";
import type { ComponentType } from "preact";

import type { Message } from "../i18n";
import { DevicesPage } from "./devices/DevicesPage";
import { EventsPage } from "./events/EventsPage";
import { LivePage } from "./live/LivePage";
import { SettingsPage } from "./settings/SettingsPage";
import { SetupPage } from "./setup/SetupPage";

export interface PageEntry {
  /** The first segment of its address. */
  path: string;
  title: Message;
  /** One with no icon is not in the sidebar. */
  icon?: LucideIcon;
  /** The route without which a role does not see it. */
  needs: string;
  view: ComponentType;
}

export const pages: PageEntry[] = [
  { path: "", title: "Live", icon: Activity, needs: "GET /status", view: LivePage },
  { path: "events", title: "Events", icon: History, needs: "GET /events", view: EventsPage },
  { path: "devices", title: "Devices", icon: Cpu, needs: "GET /devices", view: DevicesPage },
  {
    path: "settings",
    title: "Settings",
    icon: Settings,
    needs: "GET /account",
    view: SettingsPage,
  },
  { path: "setup", title: "Set up the site", needs: "POST /devices", view: SetupPage },
];
