import { Cctv, Construction, Cpu, Network, Nfc, type LucideIcon } from "lucide-preact";

import type { Device as Described } from "../../api/schemas";
import { count } from "../../format/number";
import { duration } from "../../format/time";
import { t, type Message } from "../../i18n";
import type { Choices } from "../../ui/fields";
import type { Tone } from "../../ui/Notice";
import type { HubState } from "./hub";

export type Kind = Described["kind"];

/** The API leaves this open, as each kind of device has its own. */
interface DeviceState extends HubState {
  layout?: string;
  pushes_to?: string;
  records?: number;
  permissions?: number;
  clock_drift?: number;
  faults?: number;
  firmware?: string;
  acknowledge?: string;
  records_waiting?: number;
  collector_full?: boolean;
  barrier_stuck?: boolean;
  card?: { uid: string | null; card?: string } | null;
}

/** Forms reach its kind's settings by the names that the server lists. */
export interface Device extends Omit<Described, "state">, Record<string, unknown> {
  state: DeviceState;
}

const kinds: Record<Kind, [name: Message, icon: LucideIcon]> = {
  door: ["Door board", Cpu],
  tcc202: ["TCC202 car-park controller", Construction],
  lanehub: ["Lane hub", Network],
  reader: ["Desk reader", Nfc],
  camera: ["Plate camera", Cctv],
};

export const deviceKindName = (kind: Kind): string => t(kinds[kind][0]);
export const deviceIcon = ({ kind }: Device): LucideIcon => kinds[kind][1];

export function deviceKindChoices(): Choices<Kind> {
  return (Object.keys(kinds) as Kind[]).map((kind) => [kind, deviceKindName(kind)]);
}

export function firmwareOf({ state: { layout } }: Device): string {
  if (!layout) return "";
  if (layout === "wg64") return t("64-byte");
  return layout === "v80" ? "V80" : t("Classic");
}

export function conditionOf(device: Device): [text: string, tone: Tone] {
  if (!device.online && !device.problem) return [t("Connecting"), "plain"];
  if (!device.online) return [t("Offline"), "bad"];
  if (device.problem) return [t("Needs attention"), "warn"];
  return device.pending ? [t("Updating"), "info"] : [t("Online"), "good"];
}

export function progressOf({ pending, seconds_left: seconds }: Device): string {
  if (!pending) return t("Up to date");
  const values = { count: count(pending), time: duration(seconds) };
  return seconds ? t("{count} to send, about {time} left", values) : t("{count} to send", values);
}

export function driftOf({ state: { clock_drift: drift } }: Device): string {
  if (drift === undefined) return "";
  if (Math.abs(drift) <= 1) return t("Correct");
  const time = duration(Math.abs(drift));
  return drift > 0 ? t("{time} fast", { time }) : t("{time} slow", { time });
}
