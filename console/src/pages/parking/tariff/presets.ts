import { nameOf, type Message } from "../../../i18n";

const names: Record<string, Message> = {
  "beijing-1": "Beijing, class 1 area",
  "beijing-2": "Beijing, class 2 area",
  "beijing-3": "Beijing, class 3 area",
  guangzhou: "Guangzhou, lowest tier",
  "hourly-table": "A total for each hour",
  "nanjing-core": "Nanjing, core area",
  "shanghai-key": "Shanghai, key area",
  "shenzhen-1": "Shenzhen, class 1 area",
  "singapore-hdb": "Singapore, HDB",
};

export const presetName = (name: string): string => nameOf(names, name);

const periods: Record<string, Message> = {
  day: "Daytime",
  night: "Night-time",
  "all day": "At any hour",
  "working day": "Working days",
  "rest day": "Rest days",
};

/** The presets name their periods in English. Any other name is the site's own, and stays. */
export const periodName = (name: string): string => nameOf(periods, name);
