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
