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
import { AccessPage } from "./access/AccessPage";
import { AttendancePage } from "./attendance/AttendancePage";
import { BoothPage } from "./booth/BoothPage";
import { DeskPage } from "./desk/DeskPage";
import { DevicesPage } from "./devices/DevicesPage";
import { DoorsPage } from "./door/DoorsPage";
import { EventsPage } from "./events/EventsPage";
import { LivePage } from "./live/LivePage";
import { ParkingPage } from "./parking/ParkingPage";
import { PeoplePage } from "./people/PeoplePage";
import { RollCallPage } from "./roll-call/RollCallPage";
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
  { path: "doors", title: "Doors", icon: DoorClosed, needs: "GET /doors", view: DoorsPage },
  { path: "people", title: "People", icon: Users, needs: "GET /people", view: PeoplePage },
  { path: "access", title: "Access", icon: KeyRound, needs: "GET /groups", view: AccessPage },
  { path: "events", title: "Events", icon: History, needs: "GET /events", view: EventsPage },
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
    view: AttendancePage,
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
    view: ParkingPage,
  },
  {
    path: "desk",
    title: "Card desk",
    icon: CreditCard,
    needs: "GET /wallets/{card}",
    view: DeskPage,
  },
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
