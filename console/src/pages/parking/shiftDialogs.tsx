import { Printer } from "lucide-preact";
import type { JSX } from "preact";

import { api, path } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Shift } from "../../api/schemas";
import { money } from "../../format/number";
import { dateTimeOf } from "../../format/time";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { Dialog, openDialog } from "../../ui/Dialog";
import { MoneyField, TextField } from "../../ui/fields";
import { FormDialog, useForm } from "../../ui/Form";
import { Facts } from "../../ui/layout";
import { Loaded } from "../../ui/states";
import { Sums, type Sum } from "./Bill";

/** The count stands as it was made, and cash that came to light later follows it. */
function drawerSums(shift: Shift): Sum[] {
  const { counted, late_cash: late } = shift;
  const expected = shift.expected - late;
  const wallets: Sum[] = [
    [t("Paid into wallets"), shift.wallet_in],
    [t("Paid out of wallets"), -shift.wallet_out],
  ];
  const sums: Sum[] = [
    [t("Cash at the start"), shift.opening_cash],
    [t("Cash taken"), shift.cash - late],
    ...wallets.filter(([, amount]) => amount),
    [t("Expected in the drawer"), expected],
  ];
  if (counted === null) return sums;
  sums.push([t("Counted"), counted], [t("Difference"), counted - expected]);
  if (late)
    sums.push(
      [t("Takings reported after the count"), -late],
      [t("Difference now"), counted - shift.expected],
    );
  return sums;
}

function ShiftSlip({ shift }: { shift: Shift }): JSX.Element {
  return (
    <div class="slip">
      <Facts
        facts={[
          [t("Operator"), shift.operator],
          [t("Exit"), shift.lane],
          [t("Began"), dateTimeOf(shift.opened)],
          [t("Ended"), dateTimeOf(shift.closed)],
          [t("WeChat or Alipay"), money(shift.qr_code)],
          [t("Wallet"), money(shift.wallet)],
          [t("Paid elsewhere"), money(shift.outside)],
          [t("Discounted or waived"), money(shift.forgiven)],
          [t("Note"), shift.note],
        ]}
      />
      <Sums sums={drawerSums(shift)} />
    </div>
  );
}

export function ShiftReport({ id }: { id: number }): JSX.Element {
  const shift = useResource<Shift>(path`/shifts/${id}`);
  return (
    <Dialog title={t("Shift {id}", { id })}>
      <Loaded from={shift}>{(loaded) => <ShiftSlip shift={loaded} />}</Loaded>
      <div class="form-buttons">
        <Button kind="primary" icon={Printer} busy={!shift.data} onClick={() => print()}>
          {t("Print")}
        </Button>
      </div>
    </Dialog>
  );
}

export function OpenShift({ lane }: { lane: string | undefined }): JSX.Element {
  const form = useForm({ opening_cash: null as number | null }, (body) =>
    api.post("/shifts", { ...body, lane }),
  );
  return (
    <FormDialog title={t("Begin a shift")} form={form} action={t("Begin a shift")}>
      <MoneyField label={t("Cash at the start")} {...form.field("opening_cash")} />
    </FormDialog>
  );
}

export function CloseShift({ shift: { id } }: { shift: Shift }): JSX.Element {
  const form = useForm({ counted: null as number | null, note: "" }, ({ counted, note }) =>
    api.post(path`/shifts/${id}/close`, { counted, note: note || null }),
  );
  return (
    <FormDialog
      title={t("Close the shift")}
      form={form}
      action={t("Close the shift")}
      onDone={() => openDialog(<ShiftReport id={id} />)}
    >
      <MoneyField
        label={t("Counted")}
        hint={t("All the cash in the drawer, with what it held at the start.")}
        {...form.field("counted")}
      />
      <TextField label={t("Note")} {...form.field("note")} />
    </FormDialog>
  );
}
