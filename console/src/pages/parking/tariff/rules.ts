// A tariff's rules while they are edited: every rule is there, and null or "" leaves it out.
import type { ApiError } from "../../../api/client";
import type {
  Tariff as Saved,
  TariffEarlyBird,
  TariffPeriod,
  TariffPreset,
  TariffRules,
} from "../../../api/schemas";
import { inCaptions } from "../../../api/wording";
import type { Binding } from "../../../ui/Form";

type Figure = number | null;

export const MOST_PERIODS = 8;
export const MOST_STEPS = 24;
export const MOST_EARLY_BIRDS = 4;

/** "all", "working" or "rest"; or the days' names. */
export type Days = string | string[];

export const blankStep = {
  after_minutes: null as Figure,
  unit_minutes: 60 as Figure,
  price: null as Figure,
  by_minute: false,
};
export type Step = typeof blankStep;

export const blankPeriod = {
  name: "",
  days: "all" as Days,
  from: "",
  to: "",
  cap: null as Figure,
  steps: [blankStep],
};
export type Period = typeof blankPeriod;

export const blankEarlyBird = {
  days: "all" as Days,
  in_from: "",
  in_to: "",
  out_from: "",
  out_to: "",
  price: null as Figure,
};
export type EarlyBird = typeof blankEarlyBird;

const blankDraft = {
  hourly: false,
  currency: "CNY",
  decimals: null as Figure,
  free_minutes: null as Figure,
  free_deducted: false,
  rounding: "started",
  crossing: "keep",
  steps_from: "stay",
  periods: [] as Period[],
  hourly_totals: Array<Figure>(24).fill(null),
  daily_cap: null as Figure,
  weekly_cap: null as Figure,
  cap_by: "24_hours",
  early_birds: [] as EarlyBird[],
  round_fee: "up",
  round_to: null as Figure,
  site_holidays: false,
  holidays: [] as string[],
  working_days: [] as string[],
  visit_fee: null as Figure,
  leave_minutes: null as Figure,
  overtime_fee: null as Figure,
  lost_card_fee: null as Figure,
  grace_days: null as Figure,
  expired_pass: "refuse",
};
export type Draft = typeof blankDraft;

/** One of the site's, or a preset, which has no `lots`. */
export type Tariff = TariffPreset & Partial<Pick<Saved, "lots">>;

type Given<T> = { [K in keyof T]?: NonNullable<T[K]> };

function withoutBlanks<T extends object>(rules: T): Given<T> {
  const given = Object.entries(rules).filter(([, value]) => value !== null && value !== "");
  return Object.fromEntries(given) as Given<T>;
}

/** A time field cannot hold 24:00, which means the same. */
const midnight = (time: string) => (time === "24:00" ? "00:00" : time);

function periodDraft(given: TariffPeriod): Period {
  const period = { ...blankPeriod, ...withoutBlanks(given) };
  const steps = given.steps.map((step) => ({ ...blankStep, ...withoutBlanks(step) }));
  return { ...period, from: midnight(period.from), to: midnight(period.to), steps };
}

function earlyBirdDraft(given: TariffEarlyBird): EarlyBird {
  const bird = { ...blankEarlyBird, ...withoutBlanks(given) };
  for (const time of ["in_from", "in_to", "out_from", "out_to"] as const)
    bird[time] = midnight(bird[time]);
  return bird;
}

export function draftOf(rules: TariffRules): Draft {
  const draft = { ...blankDraft, ...withoutBlanks(rules), hourly: Boolean(rules.hourly_totals) };
  const early_birds = (rules.early_birds ?? []).map(earlyBirdDraft);
  return { ...draft, periods: (rules.periods ?? []).map(periodDraft), early_birds };
}

export function rulesOf(draft: Draft): object {
  const { hourly, hourly_totals, periods, rounding, crossing, steps_from, ...rest } = draft;
  const common = { ...rest, early_birds: rest.early_birds.map(withoutBlanks) };
  if (hourly) return { ...withoutBlanks(common), hourly_totals };
  const given = periods.map((period) =>
    withoutBlanks({ ...period, steps: period.steps.map(withoutBlanks) }),
  );
  return { ...withoutBlanks(common), rounding, crossing, steps_from, periods: given };
}

/** A part of the rules, and its place in them as the server's errors spell it. */
export interface Part<T> extends Binding<T> {
  place: string;
  fault: ApiError | undefined;
}

export function partOf<T extends object, K extends keyof T>(whole: Part<T>, key: K): Part<T[K]> {
  const { value, place, onChange, fault } = whole;
  const isList = Array.isArray(value);
  return {
    value: value[key],
    onChange: (changed) =>
      onChange(Object.assign(isList ? [...value] : { ...value }, { [key]: changed }) as T),
    place: isList ? `${place}[${String(key)}]` : `${place}.${String(key)}`,
    fault,
  };
}

export function removal<T>(list: Part<T[]>, index: number): () => void {
  return () => list.onChange(list.value.filter((_, other) => other !== index));
}

/** The props of one rule's field. In an error, its label stands in for its place. */
export function rule<T extends object, K extends keyof T>(
  whole: Part<T>,
  key: K,
  label: string,
): Binding<T[K]> & { label: string } {
  const { value, onChange, place, fault } = partOf(whole, key);
  const field = fault?.body.field ?? "";
  const atFault = field === place || field.startsWith(`${place}[`);
  return {
    label,
    value,
    onChange,
    error: atFault && fault ? inCaptions(fault.body, undefined, label) : undefined,
  };
}
