import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";

import { api, newKey, path } from "../../api/client";
import type { Pass, Receipt } from "../../api/schemas";
import { plainMoney } from "../../format/number";
import { t } from "../../i18n";
import { KnownCardField } from "../../ui/KnownCardField";
import { useNames } from "../../ui/choices";
import { openDialog } from "../../ui/Dialog";
import { useEditForm } from "../../ui/editForm";
import { CheckField, FieldRow, MoneyField, named, NumberField } from "../../ui/fields";
import { SelectField, TextField } from "../../ui/fields";
import { FormDialog, useForm } from "../../ui/Form";
import { codeChoices, methodName, parksAs, TENDERS } from "./model";
import { ReceiptDialog } from "./Receipt";

export const PASS_KINDS: Pass["kind"][] = ["monthly", "stored_value", "free"];

function valuesOf(pass: Pass | undefined) {
  return {
    card: "",
    kind: pass?.kind ?? "monthly",
    lot: pass?.lot ?? null,
    from: pass?.from ?? "",
    to: pass?.to ?? "",
    plate: pass?.plate ?? "",
    monthly_fee: pass?.monthly_fee ?? null,
    reserved: pass?.reserved ?? false,
  };
}

export function PassForm({ pass }: { pass?: Pass }): JSX.Element {
  const lots = useNames("/lots");
  const form = useEditForm(pass, valuesOf, ({ card, from, to, plate, ...rest }, edit) => {
    const body = { ...rest, from: from || null, to: to || null, plate: plate.trim() || null };
    return pass
      ? edit.patch(path`/passes/${pass.card}`, body)
      : api.post("/passes", { ...body, card });
  });
  const monthly = form.values.kind === "monthly";
  return (
    <FormDialog title={pass ? t("Card {card}", { card: pass.card }) : t("Add a pass")} form={form}>
      {!pass && <KnownCardField label={t("Card")} {...form.field("card")} />}
      <FieldRow>
        <SelectField
          label={t("Parks as")}
          choices={codeChoices(PASS_KINDS, parksAs)}
          {...form.field("kind")}
        />
        <SelectField
          label={t("Lot")}
          choices={[[null, t("All")], ...named(lots)]}
          {...form.field("lot")}
        />
        <TextField label={t("First day")} type="date" {...form.field("from")} />
        <TextField
          label={t("Last day")}
          hint={monthly ? t("Without one, it works from its first renewal.") : undefined}
          type="date"
          {...form.field("to")}
        />
        <TextField label={t("Plate")} {...form.field("plate")} />
        {monthly && <MoneyField label={t("Monthly fee")} {...form.field("monthly_fee")} />}
      </FieldRow>
      <CheckField label={t("Admit it when the lot is full")} {...form.field("reserved")} />
    </FormDialog>
  );
}

export function Renew({ pass }: { pass: Pass }): JSX.Element {
  const [key] = useState(newKey);
  const receipt = useRef(0);
  const initial = {
    months: 1 as number | null,
    amount: null as number | null,
    method: "cash",
    reference: "",
    reason: "",
    received: null as number | null,
  };
  const priceOf = (months: number | null) => (months || 1) * pass.monthly_fee;
  const isDiscount = ({ months, amount }: Pick<typeof initial, "months" | "amount">) =>
    amount !== null && amount < priceOf(months);
  const form = useForm(initial, async ({ months, amount, method, ...rest }) => {
    const body = {
      months,
      amount,
      method,
      key,
      reference: (method === "outside" && rest.reference) || null,
      reason: (isDiscount({ months, amount }) && rest.reason) || null,
      received: method === "cash" ? rest.received : null,
    };
    receipt.current = (await api.post<Receipt>(path`/passes/${pass.card}/renew`, body)).id;
  });
  return (
    <FormDialog
      title={t("Renew the pass of {name}", { name: pass.person ?? pass.card })}
      form={form}
      action={t("Take payment")}
      onDone={() => openDialog(<ReceiptDialog id={receipt.current} />)}
    >
      <FieldRow>
        <NumberField label={t("Months")} {...form.field("months")} />
        <MoneyField
          label={t("Amount")}
          hint={t("By the monthly fee, unless you fill it in.")}
          placeholder={plainMoney(priceOf(form.values.months))}
          {...form.field("amount")}
        />
      </FieldRow>
      {isDiscount(form.values) && (
        <TextField
          label={t("Reason")}
          hint={t("Less than the price is booked as a discount.")}
          {...form.field("reason")}
        />
      )}
      <SelectField
        label={t("Paid by")}
        choices={codeChoices(TENDERS, methodName)}
        {...form.field("method")}
      />
      {form.values.method === "cash" && (
        <MoneyField label={t("Cash received")} {...form.field("received")} />
      )}
      {form.values.method === "outside" && (
        <TextField label={t("Payment's reference")} {...form.field("reference")} />
      )}
    </FormDialog>
  );
}
