import { access } from "./access";
import { attendance } from "./attendance";
import { common } from "./common";
import { devices } from "./devices";
import { events } from "./events";
import { live } from "./live";
import { people } from "./people";
import { roster } from "./roster";
import { settings } from "./settings";
import { shell } from "./shell";

export const zh = {
  ...access,
  ...attendance,
  ...common,
  ...devices,
  ...events,
  ...live,
  ...people,
  ...roster,
  ...settings,
  ...shell,
};
