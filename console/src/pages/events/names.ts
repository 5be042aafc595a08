// What the server's codes for events are called, and how grave each kind is.
import { nameOf, t, type Message } from "../../i18n";
import type { Choices } from "../../ui/fields";
import type { Tone } from "../../ui/Notice";

const kinds: Record<string, [name: Message, tone?: Tone]> = {
  granted: ["Granted", "good"],
  denied: ["Denied", "warn"],
  button: ["Exit button"],
  remote_open: ["Opened remotely", "info"],
  super_password: ["Super password", "info"],
  door_opened: ["Door opened"],
  door_closed: ["Door closed"],
  duress: ["Duress", "bad"],
  held_open: ["Held open", "bad"],
  forced: ["Forced open", "bad"],
  fire: ["Fire alarm", "bad"],
  locked_down: ["Locked by its input", "warn"],
  unknown: ["Unknown record"],
  lockdown_started: ["Lock-down began", "bad"],
  lockdown_released: ["Lock-down ended", "info"],

  car_entered: ["Car entered", "good"],
  car_left: ["Car left", "good"],
  car_waiting: ["Car waiting", "info"],
  car_backed_away: ["Car backed away"],
  car_refused: ["Car refused", "warn"],
  parking_payment: ["Parking payment", "info"],
  parking_exception: ["Parking exception", "warn"],
  dispenser: ["Card dispenser", "warn"],
  lot_full: ["Lot full", "warn"],
  collector_full: ["Card collector full", "warn"],
  barrier_stuck: ["Barrier stuck", "bad"],
  tariff_not_loaded: ["Tariff not loaded", "bad"],

  tap: ["Card tapped"],
  wallet: ["Wallet entry", "info"],
  wallet_written: ["Card balance written"],
  wallet_corrected: ["Card balance corrected", "warn"],
  wallet_flagged: ["Card flagged", "bad"],

  online: ["Back online", "good"],
  offline: ["Went offline", "bad"],
  clock_set: ["Clock corrected"],
  gap: ["Records lost", "bad"],
  cards_found: ["Cards found on the board", "warn"],
  permissions_differ: ["Board's cards differed", "warn"],
  options_changed: ["Board's options differed", "warn"],
  board_replaced: ["Board replaced", "info"],
  memory_lost: ["Memory lost", "bad"],
  storage_failed: ["Storage failed", "bad"],
  storage_recovered: ["Storage recovered", "good"],
};

const reasons: Record<string, Message> = {
  unexplained: "The board gave no reason",
  no_permission: "No permission",
  wrong_pin: "Wrong PIN",
  board_fault: "Fault in the board",
  restricted: "Anti-passback, multi-card or interlock",
  anti_passback: "Anti-passback rule",
  multi_card: "More cards are needed",
  first_card: "Waiting for a first card",
  always_locked: "The door is held locked",
  interlock: "Another door is open",
  out_of_time: "Outside its dates or hours",

  valid: "Valid card",
  blocked: "The card is blocked",
  expired: "The card has expired",
  not_yet_valid: "The card is not valid yet",
  unknown_card: "Unknown card",
  unsupported_card: "Unsupported kind of card",
  issue: "Wallet issued",
  top_up: "Topped up",
  charge: "Charged",
  refund: "Refunded",
  withdrawal: "Withdrawn",
  move_out: "Moved to a new card",
  move_in: "Moved from an old card",
  excess: "It showed more than the ledger",
  wrong_keys: "It has the wrong keys",

  offline: "From the controller's own record",
  fee: "A fee is due",
  balance_low: "The balance is too low",
  no_right: "No right to park here",
  already_in: "Already inside",
  full: "The lot is full",
  payment: "Fee paid",
  renewal: "Pass renewed",
  discount: "Discount given",
  waiver: "Fee waived",
  correction: "Entry corrected",
  no_entry: "No entry on record",
  no_exit: "No exit on record",
  backed_out: "Backed away from the barrier",
  tailgate: "Tailgating",
  no_card: "No card came out",
  forced: "Barrier forced",
  passage_unseen: "Passage not seen",
  manual_open: "Opened by hand",
  held_open: "Barrier held up",
  lost_card: "Card lost",
  entered_by_hand: "Stay entered by hand",
  closed_by_hand: "Stay closed by hand",
  stray_record: "Stray record",
  unpaid: "Left without paying",
  overpaid: "Paid too much",
  ready: "Working again",
  empty: "Out of cards",
  jammed: "Jammed",
  silent: "Not answering",

  no_answer: "No answer",
  unsure: "No answer",
  link: "The link is down",
  busy: "Another program has the port",
  denied: "No permission on the port",
  protocol: "Its answers make no sense",
  reset: "The device was reset",
  changed: "Changed by another program",
  profile: "A time profile was changed",
  board_cleared: "The board was cleared",
  records_deleted: "Deleted before they were read",
  events_expired: "Deleted before they were sent",
  record_lost: "A record was lost",
  record_maybe_lost: "A record may have been lost",
};

export function kindName(kind: string): string {
  const known = kinds[kind];
  return known ? t(known[0]) : kind;
}

export const kindTone = (kind: string): Tone => kinds[kind]?.[1] ?? "plain";
export const reasonName = (reason: string): string => nameOf(reasons, reason);

export function kindChoices(): Choices<string> {
  return Object.keys(kinds).map((kind) => [kind, kindName(kind)]);
}
