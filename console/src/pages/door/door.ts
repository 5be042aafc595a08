// How doors are named, searched, sorted and gathered, wherever many of them are shown.
import { DoorClosed, DoorOpen, LockOpen, Siren, Unplug, type LucideIcon } from "lucide-preact";

import { api, path } from "../../api/client";
import type { Door } from "../../api/schemas";
import { language } from "../../app/preferences";
import { t } from "../../i18n";
import type { Tone } from "../../ui/Notice";
import { toast } from "../../ui/Toasts";
import { kindName } from "../events/names";

export type Look = [icon: LucideIcon, state: string, tone: Tone];

/** In a filter, the doors that are in no area. No area's name is a space. */
export const NO_AREA = " ";

/** Fewer doors are all in sight, and need no search. */
export const FEWEST_TO_SEARCH = 7;
/** As many doors as fit on a screen. Past that, areas begin folded. */
export const MOST_UNFOLDED = 24;

export const doorAddress = (name: string): string => path`/doors/${name}`;
export const hasProblem = (door: Door): boolean => door.alarms.length > 0 || !door.online;

function stateOf(door: Door): Look {
  if (!door.online) return [Unplug, t("Offline"), "bad"];
  if (door.open) return [DoorOpen, t("Standing open"), "warn"];
  if (door.unlocked) return [LockOpen, t("Unlocked"), "good"];
  return [DoorClosed, door.unlocked === null ? t("Online") : t("Locked"), "plain"];
}

export function doorLook(door: Door): Look {
  const state = stateOf(door);
  if (door.alarms.length === 0) return state;
  // "Locked" beside "Forced open" would say that the door is safe, which only a sensor can tell.
  const stateToAdd = !door.online || door.open ? [state[1]] : [];
  return [Siren, [...door.alarms.map(kindName), ...stateToAdd].join(" · "), "bad"];
}

/** By pinyin in Chinese, and with 2 before 10. */
function nameOrder(): (a: string, b: string) => number {
  const collator = new Intl.Collator(language.value, { numeric: true });
  return (a, b) => collator.compare(a, b);
}

export function sortedDoors(doors: Door[]): Door[] {
  const compare = nameOrder();
  return [...doors].sort((a, b) => compare(a.name, b.name));
}

/** Alarms come before outages. */
export function problemDoors(doors: Door[]): Door[] {
  const gravity = (door: Door) => Number(door.alarms.length > 0);
  return sortedDoors(doors.filter(hasProblem)).sort((a, b) => gravity(b) - gravity(a));
}

export function areaNames(doors: Door[]): string[] {
  return [...new Set(doors.flatMap(({ area }) => area ?? []))].sort(nameOrder());
}

export interface AreaOfDoors {
  area: string | null;
  doors: Door[];
}

/** Those in no area come last. */
export function byArea(doors: Door[]): AreaOfDoors[] {
  const sorted = sortedDoors(doors);
  return [...areaNames(doors), null]
    .map((area) => ({ area, doors: sorted.filter((door) => door.area === area) }))
    .filter((group) => group.doors.length > 0);
}

const folded = (text: string) => text.normalize("NFKC").toLowerCase();

/** Each word must be in the name of the door, its area or its board. */
export function findDoors(doors: Door[], text: string, area: string): Door[] {
  const words = folded(text).split(/\s+/);
  return doors.filter((door) => {
    const names = folded([door.name, door.area, door.device].join("\n"));
    const isInArea = !area || (door.area ?? NO_AREA) === area;
    return isInArea && words.every((word) => names.includes(word));
  });
}

export async function openDoor(name: string): Promise<void> {
  await api.post(path`/doors/${name}/open`);
  toast(t("{name} is opened.", { name }));
}
