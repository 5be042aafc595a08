import { language } from "../../../app/preferences";
import { nameOf, t, type Message } from "../../../i18n";
import type { Tariff } from "./rules";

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

/** A lot that is given a preset makes a tariff of the same name, which is English. */
export const tariffName = (name: string): string =>
  language.value === "en" ? name : presetName(name);

const periods: Record<string, Message> = {
  day: "Daytime",
  night: "Night-time",
  "all day": "At any hour",
  "working day": "Working days",
  "rest day": "Rest days",
};

/** The presets name their periods in English. Any other name is the site's own, and stays. */
export const periodName = (name: string): string => nameOf(periods, name);

const descriptions: Message[] = [
  "Beijing, class 1 area: completed quarter hours by day, and two-hour units by night",
  "Beijing, class 2 area: completed quarter hours by day, and two-hour units by night",
  "Beijing, class 3 area: completed quarter hours by day, and two-hour units by night",
  "Guangzhou, lowest tier: half hours, with a cap for the night and one for 24 hours",
  "Sample totals for 1 to 24 hours: the form that a TCC202 can charge by itself",
  "Nanjing, core area: day and night charged apart; set their hours yourself",
  "Shanghai, key area: a first hour, then started half hours",
  "Shenzhen, class 1 area: rising half-hour rates, lower on rest days, and free by night",
  "Singapore, HDB car parks: by the minute, with a cap for the night",
];

/** A copy of a preset keeps its description, until somebody writes their own. */
export function descriptionOf({ description }: Tariff): string {
  const known = descriptions.find((text) => text === description);
  return known ? t(known) : description;
}

/** For the editor: whatever is still in a preset's English, in the reader's language. */
export function inOwnWords(tariff: Tariff): Tariff {
  if (language.peek() === "en") return tariff;
  const { rules } = tariff;
  const named = (rules.periods ?? []).map((period) => ({
    ...period,
    name: period.name && periodName(period.name),
  }));
  return { ...tariff, description: descriptionOf(tariff), rules: { ...rules, periods: named } };
}
