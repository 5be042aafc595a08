// The console's pages, in the order of the sidebar.
import {
  Activity,
  Banknote,
  CalendarCheck,
  ClipboardCheck,
  Cpu,
  CreditCard,
  DoorClosed,
  History,
  KeyRound,
  Settings,
  SquareParking,
  Users,
  type LucideIcon,
} from "lucide-preact";
import type { ComponentType } from "preact";

import type { Message } from "../i18n";
import { BoothPage } from "./booth/BoothPage";
import { later } from "./LaterPage";
import { LivePage } from "./live/LivePage";
import { RollCallPage } from "./roll-call/RollCallPage";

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
  {
    path: "doors",
    title: "Doors",
    icon: DoorClosed,
    needs: "GET /doors",
    view: later("DoorsPage"),
  },
  { path: "people", title: "People", icon: Users, needs: "GET /people", view: later("PeoplePage") },
  {
    path: "access",
    title: "Access",
    icon: KeyRound,
    needs: "GET /groups",
    view: later("AccessPage"),
  },
  {
    path: "events",
    title: "Events",
    icon: History,
    needs: "GET /events",
    view: later("EventsPage"),
  },
  {
    path: "roll-call",
    title: "Roll-call",
    icon: ClipboardCheck,
    needs: "GET /roll-calls",
    view: RollCallPage,
  },
  {
    path: "attendance",
    title: "Attendance",
    icon: CalendarCheck,
    needs: "GET /reports/inside",
    view: later("AttendancePage"),
  },
  {
    path: "booth",
    title: "Booth",
    icon: Banknote,
    needs: "POST /stays/{stay}/pay",
    view: BoothPage,
  },
  {
    path: "parking",
    title: "Car park",
    icon: SquareParking,
    needs: "GET /lots",
    view: later("ParkingPage"),
  },
  {
    path: "desk",
    title: "Card desk",
    icon: CreditCard,
    needs: "GET /wallets/{card}",
    view: later("DeskPage"),
  },
  {
    path: "devices",
    title: "Devices",
    icon: Cpu,
    needs: "GET /devices",
    view: later("DevicesPage"),
  },
  {
    path: "settings",
    title: "Settings",
    icon: Settings,
    needs: "GET /account",
    view: later("SettingsPage"),
  },
  { path: "setup", title: "Set up the site", needs: "POST /devices", view: later("SetupPage") },
];
