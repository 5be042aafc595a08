// The ledger, with its receipts and corrections.
import { X } from "lucide-preact";
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { api, newKey, path } from "../../api/client";
import { usePages } from "../../api/resource";
import type { Payment } from "../../api/schemas";
import { query, setQuery } from "../../app/router";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { actionsColumn, moneyColumn, timeColumn } from "../../ui/columns";
import { DialogButton } from "../../ui/DialogButton";
import { FieldRow, MoneyField, TextField } from "../../ui/fields";
import { FormDialog, useForm } from "../../ui/Form";
import { Panel } from "../../ui/layout";
import { PeriodFields, periodFilter } from "../../ui/period";
import { ExportButtons, ListTable } from "../../ui/Table";
import { reasonName } from "../events/names";
import { ChoiceFilter, LotFilter } from "./filters";
import { codeChoices, methodName, PARKING_EVENTS } from "./model";
import { ReceiptDialog } from "./Receipt";
import { StayLink } from "./StayLink";

const KINDS = ["payment", "renewal", "discount", "waiver", "correction"];

function Correct({ payment: { id } }: { payment: Payment }): JSX.Element {
  const [key] = useState(newKey);
  const form = useForm({ amount: null as number | null, reason: "" }, (body) =>
    api.post(path`/payments/${id}/correct`, { ...body, key }),
  );
  return (
    <FormDialog title={t("Take back receipt {id}", { id })} form={form} action={t("Take back")}>
      <p>
        {t(
          "The fee is due again, and a wallet gets its money back. A whole renewal takes its days with it.",
        )}
      </p>
      <TextField label={t("Reason")} {...form.field("reason")} />
      <MoneyField
        label={t("Amount")}
        hint={t("All of it, unless you fill it in.")}
        {...form.field("amount")}
      />
    </FormDialog>
  );
}

function PaymentActions({ payment }: { payment: Payment }): JSX.Element {
  return (
    <>
      {payment.kind !== "correction" && !payment.renewal && (
        <DialogButton
          small
          needs="POST /payments/{payment}/correct"
          dialog={<Correct payment={payment} />}
        >
          {t("Take back")}
        </DialogButton>
      )}
      <DialogButton
        small
        needs="GET /payments/{payment}"
        dialog={<ReceiptDialog id={payment.id} />}
      >
        {t("Receipt")}
      </DialogButton>
    </>
  );
}

export function PaymentsTab(): JSX.Element {
  const [stay, shift] = [query("stay"), query("shift")];
  const filter = { ...periodFilter(), lot: query("lot"), kind: query("kind"), stay, shift };
  const actions = (
    <>
      {(stay || shift) && (
        <Button icon={X} onClick={() => setQuery({ stay: null, shift: null })}>
          {stay ? t("Stay {id}", { id: stay }) : t("Shift {id}", { id: shift })}
        </Button>
      )}
      <ExportButtons route="/payments" filter={filter} />
    </>
  );
  return (
    <Panel title={t("Payments")} actions={actions}>
      <FieldRow>
        <PeriodFields />
        <LotFilter />
        <ChoiceFilter label={t("Kind")} name="kind" choices={codeChoices(KINDS, reasonName)} />
      </FieldRow>
      <ListTable<Payment>
        from={usePages<Payment>("/payments", filter, PARKING_EVENTS)}
        empty={t("Nothing matches.")}
        columns={[
          { title: t("Receipt"), kind: "code", cell: (row) => row.id },
          timeColumn(t("Time"), (row) => row.time),
          { title: t("Kind"), cell: (row) => reasonName(row.kind) },
          { title: t("Paid by"), cell: (row) => methodName(row.method) },
          moneyColumn(t("Amount"), (row) => row.amount),
          { title: t("Plate"), kind: "code", cell: (row) => row.plate },
          { title: t("Stay"), cell: (row) => <StayLink id={row.stay} /> },
          { title: t("Operator"), cell: (row) => row.operator },
          { title: t("Details"), cell: (row) => row.reason ?? row.reference },
          actionsColumn((row) => <PaymentActions payment={row} />),
        ]}
      />
    </Panel>
  );
}
