import { Printer } from "lucide-preact";
import type { JSX } from "preact";

import { path } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Receipt } from "../../api/schemas";
import { status } from "../../app/session";
import { money } from "../../format/number";
import { dateTimeOf } from "../../format/time";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { Dialog } from "../../ui/Dialog";
import { Facts } from "../../ui/layout";
import { Loaded } from "../../ui/states";
import { reasonName } from "../events/names";
import { BillFacts, BillSums } from "./Bill";
import { debtPaidWith, methodName } from "./model";

const moneyIfAny = (minor: number | null | undefined) =>
  typeof minor === "number" ? money(minor) : "";

function Subject({ subject }: { subject: NonNullable<Receipt["for"]> }): JSX.Element {
  if ("lines" in subject)
    return (
      <>
        <BillFacts bill={subject} />
        <BillSums bill={subject} />
      </>
    );
  return (
    <Facts
      facts={[
        [t("Plates"), subject.plates?.join(" ")],
        [t("Card"), subject.card],
        [t("Car's owner"), subject.holder ?? subject.person],
        [t("Months"), subject.months],
        [t("Price"), moneyIfAny(subject.price)],
        [t("Last day"), subject.to],
      ]}
    />
  );
}

function Slip({ receipt }: { receipt: Receipt }): JSX.Element {
  const debt = debtPaidWith(receipt);
  return (
    <div class="slip">
      <h3>{[status.value?.name, receipt.lot].filter(Boolean).join(" · ")}</h3>
      <p class="slip-amount">
        {reasonName(receipt.kind)} <strong>{money(receipt.amount + debt)}</strong>
      </p>
      <Facts
        facts={[
          [t("Receipt number"), receipt.id],
          [t("Time"), dateTimeOf(receipt.time)],
          [
            t("Note"),
            receipt.doubtful_time && t("The clock was in doubt, so the time is an estimate."),
          ],
          [t("Paid by"), methodName(receipt.method)],
          [t("Of that, for earlier visits"), debt ? money(debt) : ""],
          [t("Cash received"), moneyIfAny(receipt.received && receipt.received + debt)],
          [t("Change due"), moneyIfAny(receipt.change)],
          [t("Payment's reference"), receipt.reference],
          [t("Operator"), receipt.operator],
          [t("Reason"), receipt.reason],
          [t("Corrects receipt"), receipt.corrects],
          [t("Taken back since"), receipt.corrected ? money(receipt.corrected) : ""],
          [t("Plate"), receipt.for?.plate],
        ]}
      />
      {receipt.for && <Subject subject={receipt.for} />}
    </div>
  );
}

/** The button is there from the start, so that it has the focus and Enter prints. */
export function ReceiptDialog({ id }: { id: number }): JSX.Element {
  const receipt = useResource<Receipt>(path`/payments/${id}`);
  return (
    <Dialog title={t("Receipt")}>
      <Loaded from={receipt}>{(loaded) => <Slip receipt={loaded} />}</Loaded>
      <div class="form-buttons">
        <Button kind="primary" icon={Printer} busy={!receipt.data} onClick={() => print()}>
          {t("Print")}
        </Button>
      </div>
    </Dialog>
  );
}
