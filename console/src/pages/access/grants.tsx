// Doors, each with its schedule, as groups and cards are given them.
import type { DoorRight } from "../../api/schemas";
import { t } from "../../i18n";
import { useNames } from "../../ui/choices";
import type { Choices } from "../../ui/fields";

/** The schedule that is built in. */
export const ALWAYS = "Always";
export const MULTI_GROUPS = [1, 2, 3, 4, 5, 6, 7, 8];
const MOST_NAMED = 8;

export const scheduleName = (name: string): string => (name === ALWAYS ? t(ALWAYS) : name);

export function useScheduleChoices(): Choices<string> {
  return useNames("/schedules").map((name) => [name, scheduleName(name)]);
}

/** A long list is cut, and says how many it leaves out. */
export function grantsText(grants: DoorRight[]): string {
  const named = grants.length > MOST_NAMED + 1 ? grants.slice(0, MOST_NAMED) : grants;
  const text = named
    .map(({ door, schedule }) => (schedule === ALWAYS ? door : `${door} (${schedule})`))
    .join(" · ");
  const count = grants.length - named.length;
  return count ? `${text} ${t("and {count} more", { count })}` : text;
}
