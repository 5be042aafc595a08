import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";

import { api, newKey } from "../../api/client";
import type { Pass, Receipt } from "../../api/schemas";
import { plainMoney } from "../../format/number";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { KnownCardField } from "../../ui/KnownCardField";
import { useNames } from "../../ui/choices";
import { openDialog } from "../../ui/Dialog";
import { useEditForm } from "../../ui/editForm";
import { CheckField, FieldRow, LinesField, MoneyField, named, NumberField } from "../../ui/fields";
import { SelectField, TextField } from "../../ui/fields";
import { FormDialog, useForm, type FormState } from "../../ui/Form";
import { Notice } from "../../ui/Notice";
import {
  codeChoices,
  methodName,
  parksAs,
  PASS_KINDS,
  passName,
  passRoute,
  TENDERS,
} from "./model";
import { ReceiptDialog } from "./Receipt";

function valuesOf(pass: Pass | undefined) {
  return {
    plates: pass?.plates ?? [],
    card: pass?.card ?? "",
    holder: pass?.holder ?? "",
    phone: pass?.phone ?? "",
    kind: pass?.kind ?? "monthly",
    lot: pass?.lot ?? null,
    from: pass?.from ?? "",
    to: pass?.to ?? "",
    plate: pass?.plate ?? null,
    monthly_fee: pass?.monthly_fee ?? null,
    spaces: pass?.spaces ?? (1 as number | null),
    extra_car: pass?.extra_car ?? "pays",
    reserved: pass?.reserved ?? false,
  };
}

type PassFormState = FormState<ReturnType<typeof valuesOf>>;

/** A plate that was only noted opens barriers once somebody has said that it should. */
function NotedPlate({ form }: { form: PassFormState }): JSX.Element | null {
  const { plate, plates } = form.values;
  if (!plate) return null;
  return (
    <Notice tone="info">
      {t("{plate} is only a note, and opens no barrier.", { plate })}{" "}
      <Button small onClick={() => form.set({ plate: null, plates: [...plates, plate] })}>
        {t("Admit this plate")}
      </Button>{" "}
      <Button small onClick={() => form.set({ plate: null })}>
        {t("Drop the note")}
      </Button>
    </Notice>
  );
}

function Terms({ form }: { form: PassFormState }): JSX.Element {
  const lots = useNames("/lots");
  const monthly = form.values.kind === "monthly";
  return (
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
      {monthly && <MoneyField label={t("Monthly fee")} {...form.field("monthly_fee")} />}
      <TextField label={t("First day")} type="date" {...form.field("from")} />
      <TextField
        label={t("Last day")}
        hint={monthly ? t("Without one, it works from its first renewal.") : undefined}
        type="date"
        {...form.field("to")}
      />
    </FieldRow>
  );
}

export function PassForm({ pass }: { pass?: Pass }): JSX.Element {
  const form = useEditForm(pass, valuesOf, ({ card, from, to, holder, phone, ...rest }, edit) => {
    const body = {
      ...rest,
      from: from || null,
      to: to || null,
      holder: holder.trim() || null,
      phone: phone.trim() || null,
    };
    if (!pass) return api.post("/passes", { ...body, card: card.trim() || null });
    const newCard = card === (pass.card ?? "") ? {} : { new_card: card.trim() || null };
    return edit.patch(passRoute(pass), { ...body, ...newCard }, "card");
  });
  return (
    <FormDialog title={pass ? passName(pass) : t("Add a pass")} form={form} wide>
      <div class="pass-cars">
        <div class="form">
          <LinesField
            label={t("Plates")}
            hint={t("One on each line. A pass needs a plate, a card, or both.")}
            {...form.field("plates")}
          />
          <NotedPlate form={form} />
        </div>
        <div class="form">
          <KnownCardField label={t("Card")} {...form.field("card", pass ? "new_card" : "card")} />
        </div>
      </div>
      <FieldRow>
        <TextField
          label={t("Car's owner")}
          placeholder={pass?.person ?? ""}
          {...form.field("holder")}
        />
        <TextField label={t("Phone")} {...form.field("phone")} />
        <NumberField
          label={t("Spaces")}
          hint={t("How many of its cars may be inside at once.")}
          {...form.field("spaces")}
        />
        <SelectField
          label={t("A car beyond those")}
          choices={[
            ["pays", t("Pays as a visitor")],
            ["refused", t("Is refused")],
          ]}
          {...form.field("extra_car")}
        />
      </FieldRow>
      <Terms form={form} />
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
  const tenders = TENDERS.filter((method) => pass.card ?? method !== "wallet");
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
    receipt.current = (await api.post<Receipt>(`${passRoute(pass)}/renew`, body)).id;
  });
  return (
    <FormDialog
      title={t("Renew the pass of {name}", { name: passName(pass) })}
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
        choices={codeChoices(tenders, methodName)}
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
