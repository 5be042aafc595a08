// What staff do to a stay, at the booth or from the list of cars.
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { api, fieldError, newKey, path } from "../../api/client";
import type { Bill, Lane, Stay } from "../../api/schemas";
import { money, plainMoney } from "../../format/number";
import { t, type Message } from "../../i18n";
import { useEditForm } from "../../ui/editForm";
import { MoneyField, named, NumberField, SelectField, TextField } from "../../ui/fields";
import { FormDialog, useForm } from "../../ui/Form";
import { toast } from "../../ui/Toasts";
import { BillDoubt } from "./Bill";
import { EntryAndExit } from "./Car";
import { carName, type LaneOutcome } from "./model";

/** The change to the stay stands, even where its exit could not be told. */
export function reportLane({ lane_problem: problem }: LaneOutcome): void {
  if (problem) toast(t("The barrier was not opened: {problem}", { problem }), "bad");
}

const COLOURS: [NonNullable<Stay["colour"]>, Message][] = [
  ["blue", "Blue plate"],
  ["yellow", "Yellow plate"],
  ["green", "Green plate"],
  ["yellow_green", "Yellow-green plate"],
  ["white", "White plate"],
  ["black", "Black plate"],
];

export const plateAction = (stay: Stay | null): string =>
  stay?.plate ? t("Correct the plate") : t("Note the plate");

export function NotePlate({ stay }: { stay: Stay }): JSX.Element {
  const plateOf = ({ plate, colour }: Stay) => ({ plate: plate ?? "", colour });
  const form = useEditForm(stay, plateOf, ({ plate, colour }, edit) =>
    edit.patch(path`/stays/${stay.id}`, { plate: plate.trim() || null, colour }),
  );
  return (
    <FormDialog title={plateAction(stay)} form={form} wide={!!stay.entry_picture}>
      <EntryAndExit stay={stay} />
      <TextField label={t("Plate")} {...form.field("plate")} />
      <SelectField
        label={t("Colour of the plate")}
        hint={t("It gives the car's class, and so may change its fee.")}
        choices={[[null, ""], ...COLOURS.map(([colour, name]) => [colour, t(name)] as const)]}
        {...form.field("colour")}
      />
    </FormDialog>
  );
}

type Reduction = "amount" | "percent" | "minutes" | "all";

export function Discount({ bill }: { bill: Bill }): JSX.Element {
  const [key] = useState(newKey);
  const initial = { by: "amount" as Reduction, size: null as number | null, reason: "" };
  const form = useForm(initial, async ({ by, size, reason }) => {
    if (by !== "all" && size === null) throw fieldError(by, t("Enter a number."));
    const [verb, how] = by === "all" ? ["waive", {}] : ["discount", { [by]: size }];
    reportLane(await api.post(path`/stays/${bill.id}/${verb}`, { ...how, reason, key }));
  });
  const { by } = form.values;
  const size = form.field("size", by);
  return (
    <FormDialog title={t("Discount or waive")} form={form} action={t("Take it off")}>
      <p>{t("{car} owes {due}.", { car: carName(bill), due: money(bill.due) })}</p>
      <SelectField
        label={t("Take off")}
        choices={[
          ["amount", t("An amount")],
          ["percent", t("A share of the fee")],
          ["minutes", t("The last minutes of the stay")],
          ["all", t("Everything that is due")],
        ]}
        value={by}
        onChange={(chosen) => form.set({ by: chosen, size: null })}
      />
      {by === "amount" && <MoneyField label={t("Amount")} {...size} />}
      {by === "percent" && <NumberField label={t("Per cent")} {...size} />}
      {by === "minutes" && <NumberField label={t("Minutes")} {...size} />}
      <TextField label={t("Reason")} {...form.field("reason")} />
    </FormDialog>
  );
}

export function ConfirmLength({ bill }: { bill: Bill }): JSX.Element {
  const initial = { reason: "", fee: null as number | null, entered: "" };
  const form = useForm(initial, async ({ entered, ...rest }) => {
    const body = { ...rest, entered: entered || null };
    reportLane(await api.post(path`/stays/${bill.id}/confirm`, body));
  });
  return (
    <FormDialog title={t("Confirm the length")} form={form} action={t("Confirm the length")}>
      <BillDoubt bill={bill} />
      <TextField label={t("Reason")} {...form.field("reason")} />
      <MoneyField
        label={t("Fee")}
        hint={t("Leave this and the time empty to accept the stay as it is shown.")}
        placeholder={plainMoney(bill.fee)}
        {...form.field("fee")}
      />
      <TextField
        label={t("Entered the lot")}
        hint={t("In place of a fee: the tariff charges from this time.")}
        type="datetime-local"
        {...form.field("entered")}
      />
    </FormDialog>
  );
}

export function CloseStay({ stay }: { stay: Stay }): JSX.Element {
  const form = useForm({ reason: "" }, (body) => api.post(path`/stays/${stay.id}/close`, body));
  return (
    <FormDialog title={t("End the stay")} form={form} action={t("End the stay")} danger>
      <p>{t("{car} is taken to have left, and what it owes is waived.", { car: carName(stay) })}</p>
      <TextField label={t("Reason")} {...form.field("reason")} />
    </FormDialog>
  );
}

/** For a car with no entry on record: at an exit, or else in one of the lots. */
export function AddStay({ lane, lots = [] }: { lane?: Lane; lots?: string[] }): JSX.Element {
  const plate = lane?.read?.plate ?? "";
  const initial = { lot: lots[0], fee: null as number | null, entered: "", plate, reason: "" };
  const form = useForm(initial, async ({ entered, plate: typed, ...rest }) => {
    const given = { entered: entered || null, plate: typed.trim() || null, lane: lane?.name };
    reportLane(await api.post("/stays", { ...rest, ...given }));
  });
  return (
    <FormDialog title={t("A car with no entry")} form={form} action={t("Add the stay")}>
      {!lane && (
        <SelectField
          label={t("Lot")}
          choices={named(lots)}
          {...form.field("lot")}
          value={form.values.lot ?? ""}
        />
      )}
      <MoneyField label={t("Fee")} {...form.field("fee")} />
      <TextField label={t("Reason")} {...form.field("reason")} />
      <TextField label={t("Plate")} {...form.field("plate")} />
      <TextField
        label={t("Entered the lot")}
        hint={t("In place of a fee: the tariff charges from this time.")}
        type="datetime-local"
        {...form.field("entered")}
      />
    </FormDialog>
  );
}

export function OpenByHand({ lane, stay }: { lane: Lane; stay?: Stay | null }): JSX.Element {
  // A car that was refused and is let in all the same must still be known at the exit.
  const refused = lane.direction === "entry" && lane.last_read?.outcome === "refused";
  const initial = { reason: "", plate: (refused && lane.last_read?.plate) || "" };
  const form = useForm(initial, ({ reason, plate }) =>
    api.post(path`/lanes/${lane.name}/open`, { reason, plate: plate || null, stay: stay?.id }),
  );
  return (
    <FormDialog
      title={t("Open {name} by hand", { name: lane.name })}
      form={form}
      action={t("Open the barrier")}
      onDone={() => toast(t("The barrier is open."))}
    >
      {stay && (
        <p>
          {t("{car} is taken to have left, and what it owes is waived.", { car: carName(stay) })}
        </p>
      )}
      <TextField label={t("Reason")} {...form.field("reason")} />
      {lane.direction === "entry" && (
        <TextField
          label={t("Plate")}
          hint={t("Give it to begin a stay for this car.")}
          {...form.field("plate")}
        />
      )}
    </FormDialog>
  );
}
