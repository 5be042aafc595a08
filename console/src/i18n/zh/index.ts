import { common } from "./common";
import { events } from "./events";
import { settings } from "./settings";
import { shell } from "./shell";

export const zh = {
  ...common,
  ...events,
  ...settings,
  ...shell,
};
