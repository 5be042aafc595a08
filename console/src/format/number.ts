// Money is an integer of minor units everywhere but on the screen.
import { computed } from "@preact/signals";

import { status } from "../app/session";

const currency = computed(() => status.value?.currency ?? "CNY");
const currencyFormat = computed(
  () =>
    new Intl.NumberFormat("en", {
      style: "currency",
      currency: currency.value,
      currencyDisplay: "narrowSymbol",
      minimumFractionDigits: 2,
    }),
);

export const count = (value: number): string => value.toLocaleString("en");

/** "12.50", as a field holds it. */
export const plainMoney = (minor: number): string => (minor / 100).toFixed(2);

export function money(minor: number): string {
  return (minor < 0 ? "−" : "") + currencyFormat.value.format(Math.abs(minor) / 100);
}

/** Null for anything but an amount with at most two decimals. */
export function parseMoney(text: string): number | null {
  const parts = /^(-?)(\d{1,12})(?:\.(\d{0,2}))?$/.exec(text.normalize("NFKC").trim());
  if (!parts) return null;
  const [, sign = "", whole = "", fraction = ""] = parts;
  return Number(sign + whole + fraction.padEnd(2, "0"));
}
