// The console's pages, in the order of the sidebar.
import { History, Settings, type LucideIcon } from "lucide-preact";
import type { ComponentType } from "preact";

import type { Message } from "../i18n";
import { EventsPage } from "./events/EventsPage";
import { SettingsPage } from "./settings/SettingsPage";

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
  { path: "events", title: "Events", icon: History, needs: "GET /events", view: EventsPage },
  {
    path: "settings",
    title: "Settings",
    icon: Settings,
    needs: "GET /account",
    view: SettingsPage,
  },
];
