import { common } from "./common";
import { devices } from "./devices";
import { events } from "./events";
import { live } from "./live";
import { roster } from "./roster";
import { settings } from "./settings";
import { shell } from "./shell";

export const zh = {
  ...common,
  ...devices,
  ...events,
  ...live,
  ...roster,
  ...settings,
  ...shell,
};
