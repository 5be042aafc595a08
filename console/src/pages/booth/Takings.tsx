// What the cashier has taken: the last payment, and the shift so far.
import type { JSX } from "preact";

import type { Bill, ServedReceipt, Shift } from "../../api/schemas";
import { money } from "../../format/number";
import { minuteOf } from "../../format/time";
import { t } from "../../i18n";
import { Facts, Panel } from "../../ui/layout";
import { Badge, Notice } from "../../ui/Notice";
import { carName, debtPaidWith, methodName, owed } from "../parking/model";
import { hasNoEntry, type Scene } from "./shortcuts";

export interface Sale {
  receipt: ServedReceipt;
  /** As it stood before. A payment that is all for a debt has an earlier stay's receipt. */
  stay: Bill;
}

const totalOf = (receipt: ServedReceipt) => receipt.amount + debtPaidWith(receipt);

export function settles({ receipt, stay }: Sale): boolean {
  const after = receipt.stay === stay.id && receipt.for && "due" in receipt.for && receipt.for;
  return after ? !after.due && !after.debt : totalOf(receipt) >= owed(stay);
}

/** What became of the barrier is said only beside the car that it was for, never beside the next. */
export function LastSale({ sale, scene }: { sale: Sale; scene: Scene }): JSX.Element {
  const { id, method, change, opened, lane_problem: problem } = sale.receipt;
  const { bill: shown, exit } = scene;
  const isShown = shown?.id === sale.stay.id;
  const isLatest = isShown || (!shown && !hasNoEntry(exit));
  return (
    <Panel
      title={t("Last payment")}
      actions={isLatest && settles(sale) && <Badge tone="good">{t("Paid in full")}</Badge>}
    >
      <p class="booth-sum">
        <span>{[carName(sale.stay), methodName(method), `${t("Receipt")} ${id}`].join(" · ")}</span>
        <strong>{money(totalOf(sale.receipt))}</strong>
      </p>
      {!!change && isLatest && (
        <p class="booth-sum info">
          <span>{t("Change due")}</span>
          <strong>{money(change)}</strong>
        </p>
      )}
      {opened && isShown && shown.state === "leaving" && (
        <Notice tone="good">{t("The barrier is being opened.")}</Notice>
      )}
      {problem && isLatest && (
        <Notice tone="bad">{t("The barrier was not opened: {problem}", { problem })}</Notice>
      )}
    </Panel>
  );
}

export function ShiftSums({ shift }: { shift: Shift | undefined }): JSX.Element {
  if (!shift) return <p class="muted">{t("You have no open shift. Taking money begins one.")}</p>;
  return (
    <Facts
      facts={[
        [t("Began"), minuteOf(shift.opened)],
        [t("Cash"), money(shift.expected - shift.opening_cash)],
        [t("WeChat or Alipay"), money(shift.qr_code)],
      ]}
    />
  );
}
