import { nameOf, type Message } from "../../i18n";
import type { Choices } from "../../ui/fields";
import { DAYS, WEEKDAYS } from "./week";

const names: Record<string, Message> = {
  mon: "Mon",
  tue: "Tue",
  wed: "Wed",
  thu: "Thu",
  fri: "Fri",
  sat: "Sat",
  sun: "Sun",
  holiday: "Holiday",
};

export const dayName = (day: string): string => nameOf(names, day);
export const dayChoices = (days: string[]): Choices<string> =>
  days.map((day) => [day, dayName(day)]);

/** "Mon–Wed, Sat": three or more days in a row are a range. */
export function weekText(days: string[]): string {
  const has = (index: number) => days.includes(WEEKDAYS[index] ?? "");
  const inRange = (index: number) => has(index - 1) && has(index) && has(index + 1);
  const parts = DAYS.map((day, index) => {
    if (!days.includes(day) || inRange(index)) return "";
    return dayName(day) + (inRange(index + 1) ? "–" : ", ");
  });
  return parts.join("").replace(/, $/, "");
}
