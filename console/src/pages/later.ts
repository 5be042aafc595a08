// The pages that no role lands on. They come in a script of their own, behind the first screen.
export { AccessPage } from "./access/AccessPage";
export { AttendancePage } from "./attendance/AttendancePage";
export { DeskPage } from "./desk/DeskPage";
export { DevicesPage } from "./devices/DevicesPage";
export { DoorsPage } from "./door/DoorsPage";
export { EventsPage } from "./events/EventsPage";
export { ParkingPage } from "./parking/ParkingPage";
export { PeoplePage } from "./people/PeoplePage";
export { SettingsPage } from "./settings/SettingsPage";
export { SetupPage } from "./setup/SetupPage";
