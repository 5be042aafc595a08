// What the car park's codes are called, and what its states mean.
import type { Freshness } from "../../api/resource";
import type { Bill, Lane, Pass, Receipt, ServedBill, Stay } from "../../api/schemas";
import { nameOf, t, type Message } from "../../i18n";
import type { Choices } from "../../ui/fields";
import type { Tone } from "../../ui/Notice";

/** What became of the order to the exit, after a change to the stay of the car there. */
export type LaneOutcome = Pick<ServedBill, "opened" | "lane_problem">;

export const PARKING_EVENTS: Freshness = {
  after: ({ kind }) => /^(car_|parking_|lot_|dispenser)/.test(kind),
};

export const TENDERS = ["cash", "wallet", "outside", "qr_code"];
export const PASS_KINDS: Pass["kind"][] = ["monthly", "stored_value", "free"];

const methods: Record<string, Message> = {
  cash: "Cash",
  qr_code: "WeChat or Alipay",
  wallet: "Wallet",
  outside: "Paid elsewhere",
  card: "Balance on the card",
};

const stayKinds: Record<string, Message> = {
  visitor: "Short stay",
  monthly: "Monthly",
  stored_value: "Stored value",
  free: "Free pass",
};

export const methodName = (method: string | null): string => nameOf(methods, method ?? "");
export const parksAs = (kind: string): string => nameOf(stayKinds, kind);

export function codeChoices<K extends string>(codes: K[], name: (code: K) => string): Choices<K> {
  return codes.map((code) => [code, name(code)]);
}

export function carName({ id, plate, card, entry_picture: seen }: Stay): string {
  if (plate) return plate;
  if (card) return t("Card {card}", { card });
  return seen ? t("No plate ({id})", { id }) : t("Stay {id}", { id });
}

/** What a pass is called: by its holder, or else by a plate or its card. */
export function passName({ holder, person, plates, card }: Pass): string {
  return holder ?? person ?? plates[0] ?? card ?? "";
}

export const passRoute = ({ id }: Pass): string => `/passes/id:${id}`;

/** What the car is asked for: this stay's fee, and what its plate owes for earlier ones. */
export const owed = ({ due, debt }: Bill): number => due + debt;

/** What the same payment settled of earlier stays, in entries of their own. */
export function debtPaidWith({ for: subject }: Receipt): number {
  return (subject && "lines" in subject && subject.debt_paid) || 0;
}

export const isInside = ({ state }: Stay): boolean => state === "entering" || state === "inside";

/** The stay of the car that waits to be let out. */
export function waitingAt({ direction, phase, stay }: Lane): Bill | null {
  return direction === "exit" && phase === "waiting" ? stay : null;
}

export function laneState(lane: Lane): [text: string, tone: Tone] {
  if (!lane.online) return [t("Offline"), "bad"];
  if (lane.held_open) return [t("Barrier held up"), "warn"];
  if (lane.barrier_up || lane.phase === "admitted") return [t("Barrier up"), "good"];
  if (lane.car_at_reader || lane.phase === "waiting") return [t("Car waiting"), "info"];
  return [t("No car"), "plain"];
}
