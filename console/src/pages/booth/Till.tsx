// Takes what a stay owes. Cash is always typed, so that a stray Enter never takes money.
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";

import { api, fieldError, newKey, path } from "../../api/client";
import type { Bill, ServedReceipt } from "../../api/schemas";
import { money } from "../../format/number";
import { t } from "../../i18n";
import { isDialogOpen } from "../../ui/Dialog";
import { MoneyField, SelectField, TextField } from "../../ui/fields";
import { Form, useForm } from "../../ui/Form";
import { codeChoices, methodName, owed, TENDERS } from "../parking/model";
import { KeyButton, useKeys } from "./keys";

export const CODE_KEY = "F12";
/** The printed code has a key of its own: with no field to fill in, a stray Enter would take it. */
const TYPED_TENDERS = TENDERS.filter((method) => method !== "qr_code");

const blank = { method: "cash", received: null as number | null, card: "", reference: "" };

function tenderOf({ method, received, card, reference }: typeof blank, due: number): object {
  if (method === "wallet") return { method, amount: due, card: card.trim() || null };
  if (method === "outside") return { method, amount: due, reference: reference.trim() || null };
  if (!received || received < 0)
    throw fieldError("received", t("Enter the cash that you were given."));
  // The server works out the change, from the fee as it stands and not as it was last shown.
  return { method, received };
}

function Change({ received, due }: { received: number | null; due: number }): JSX.Element {
  const over = received ? received - due : 0;
  return (
    <p class={over < 0 ? "booth-sum warn" : "booth-sum"}>
      <span>{over < 0 ? t("Still to pay after this") : t("Change due")}</span>
      <strong>{money(Math.abs(over))}</strong>
    </p>
  );
}

/** Puts the cursor in the till's field: at first, for each method, after a dialog, and on typing. */
function useCursor(method: string) {
  const box = useRef<HTMLDivElement>(null);
  const focus = () => box.current?.querySelector("input")?.focus();
  const covered = isDialogOpen();
  useLayoutEffect(focus, [method]);
  useEffect(() => {
    if (!covered) focus();
  }, [covered]);
  useKeys(({ key, target }) => {
    if (/^[\w.]$/.test(key) && !(target instanceof HTMLInputElement)) focus();
  });
  return box;
}

/** It makes one payment however often it is submitted: give it a new `key` for the next. */
export function Till({
  bill,
  onSale,
}: {
  bill: Bill;
  onSale: (sale: ServedReceipt) => void;
}): JSX.Element {
  const [key] = useState(newKey);
  const byCode = useRef(false);
  const due = owed(bill);
  const form = useForm(blank, async (values) => {
    // The driver has paid the amount on show, even if the fee has risen since.
    const tender = byCode.current ? { method: "qr_code", amount: due } : tenderOf(values, due);
    onSale(await api.post<ServedReceipt>(path`/stays/${bill.id}/pay`, { ...tender, key }));
  });
  const takeByCode = () => {
    byCode.current = true;
    void form.submit().finally(() => (byCode.current = false));
  };
  const { method, received } = form.values;
  const nextMethod = () =>
    form.set({ method: TYPED_TENDERS[TYPED_TENDERS.indexOf(method) + 1] ?? "cash" });
  const other = <KeyButton shortcut={{ key: "F1", name: t("Another way"), run: nextMethod }} />;
  const action = (
    <>
      <kbd aria-hidden>{"Enter"}</kbd>
      {t("Take payment")}
    </>
  );
  return (
    <div class="till" ref={useCursor(method)}>
      <Form transient form={form} action={action} buttons={other}>
        <SelectField
          label={t("Paid by")}
          choices={codeChoices(TYPED_TENDERS, methodName)}
          {...form.field("method")}
        />
        {method === "cash" && (
          <>
            <MoneyField label={t("Cash received")} {...form.field("received")} />
            <Change received={received} due={due} />
          </>
        )}
        {method === "wallet" && (
          <TextField
            label={t("Card that pays")}
            placeholder={bill.kind === "visitor" ? "" : (bill.card ?? "")}
            {...form.field("card")}
          />
        )}
        {method === "outside" && (
          <TextField
            label={t("Payment's reference")}
            hint={t("The number from the provider or the bank. Each counts once.")}
            {...form.field("reference")}
          />
        )}
      </Form>
      <KeyButton
        shortcut={{ key: CODE_KEY, name: t("Paid by WeChat or Alipay"), run: takeByCode }}
      />
    </div>
  );
}
