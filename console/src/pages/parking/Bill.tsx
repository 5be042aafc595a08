// A fee line by line, and the car that it is for.
import type { JSX } from "preact";

import type { Bill, FeeLine, ReceiptBill } from "../../api/schemas";
import { money } from "../../format/number";
import { dateTimeOf, duration } from "../../format/time";
import { t, type Message } from "../../i18n";
import { Facts } from "../../ui/layout";
import { Notice } from "../../ui/Notice";
import { parksAs } from "./model";
import { periodName } from "./tariff/presets";

const wordings: Record<string, Message> = {
  free: "{count} free minutes",
  time: "{count} × {unit} min at {price}",
  minutes: "{count} min at {price} for {unit} min",
  period_cap: "Capped at {price} a period",
  daily_cap: "Capped at {price} a day",
  weekly_cap: "Capped at {price} a week",
  early_bird: "Early-bird price of {price}",
  rounding: "Rounding",
  visit: "Fee for each visit",
  overtime: "Overtime, {count} × {price}",
  lost_card: "Fee for a lost card",
  lapsed: "While the pass had lapsed",
};

export type Sum = [name: string, amount: number];

export function lineSums(lines: FeeLine[]): Sum[] {
  return lines.map(({ kind, period, count, unit_minutes: unit, price, amount }) => {
    const wording = wordings[kind];
    const text = wording ? t(wording, { count, unit: unit ?? 0, price: money(price) }) : kind;
    return [period ? `${periodName(period)} · ${text}` : text, amount];
  });
}

/** Amounts in a column, the last of which is their result. */
export function Sums({ sums }: { sums: Sum[] }): JSX.Element {
  return (
    <dl class="sums">
      {sums.map(([name, amount]) => (
        <div>
          <dt>{name}</dt>
          <dd>{money(amount)}</dd>
        </div>
      ))}
    </dl>
  );
}

export function BillSums({ bill }: { bill: ReceiptBill }): JSX.Element {
  const settled: Sum[] = [
    [t("Discounted or waived"), -bill.forgiven],
    [t("Paid"), -bill.paid],
  ];
  const fee: Sum[] = bill.lines.length ? lineSums(bill.lines) : [[t("Fee"), bill.fee]];
  const debt: Sum = [t("Owed from earlier visits"), bill.debt ?? 0];
  const sums = [...fee, ...[...settled, debt].filter(([, amount]) => amount)];
  return <Sums sums={[...sums, [t("Due"), bill.due + debt[1]]]} />;
}

const doubts: Record<NonNullable<Bill["doubt"]>, Message> = {
  clock: "The server's clock was wrong during this stay, so its fee may be wrong.",
  restore: "This stay came back with a backup. The car may have left and come again since.",
};

export function BillDoubt({ bill, advice }: { bill: Bill; advice?: string }): JSX.Element | null {
  if (!bill.doubt) return null;
  return <Notice tone="warn">{[t(doubts[bill.doubt]), advice].filter(Boolean).join(" ")}</Notice>;
}

export function BillFacts({ bill }: { bill: ReceiptBill }): JSX.Element {
  return (
    <Facts
      facts={[
        [t("Card"), bill.card],
        [t("Parks as"), parksAs(bill.kind)],
        [t("Person"), bill.person],
        [t("Entered the lot"), dateTimeOf(bill.entered)],
        [t("Left the lot"), dateTimeOf(bill.left)],
        [t("Length of stay"), bill.entered && duration(bill.minutes * 60)],
        [t("Leave by"), dateTimeOf(bill.leave_by)],
      ]}
    />
  );
}
