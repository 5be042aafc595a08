import type { JSX } from "preact";

import { api, fieldError, path } from "../../api/client";
import type { Card, Person } from "../../api/schemas";
import { minuteOf } from "../../format/time";
import { t } from "../../i18n";
import { useEditForm } from "../../ui/editForm";
import { changedFrom } from "../../ui/editing";
import { CheckField, FieldRow, SelectField, TextField } from "../../ui/fields";
import { FormDialog, needs, useForm } from "../../ui/Form";
import { PersonField } from "../../ui/PersonField";
import { MULTI_GROUPS } from "../access/grants";
import { GrantsField } from "../access/GrantsField";
import { ReasonField, type BlockReason } from "./blocking";
import { blanksAsNull, PinField } from "./fields";
import { CardField } from "./reader";

export function AddCard({ person }: { person: Person }): JSX.Element {
  const form = useForm({ card: "" }, (values) =>
    api.post("/cards", { ...needs(values, "card"), person: person.id }),
  );
  return (
    <FormDialog title={t("Add a card")} form={form} action={t("Add")}>
      <CardField label={t("Card")} {...form.field("card")} />
      {person.card_details.length > 0 && (
        <p class="muted">{t("It starts with the PIN, dates and doors of their other card.")}</p>
      )}
    </FormDialog>
  );
}

export function ReplaceCard({ card }: { card: string }): JSX.Element {
  const form = useForm({ with: "", reason: null as BlockReason | null }, (values) =>
    api.post(path`/cards/${card}/replace`, {
      ...needs(values, "with"),
      reason: values.reason ?? undefined,
    }),
  );
  // The server blames a number that is taken on "card".
  const error = form.field("with", "card").error ?? form.field("with").error;
  return (
    <FormDialog title={t("Replace card {card}", { card })} form={form} action={t("Replace")}>
      <CardField label={t("New card")} {...form.field("with")} error={error} />
      <ReasonField {...form.field("reason")} />
      <p class="muted">
        {t("The old card is blocked. The new one gets its PIN, dates and doors.")}
      </p>
    </FormDialog>
  );
}

function valuesOf(card: Card) {
  const { doors, first_card, multi_group } = card;
  return {
    from: card.from ?? "",
    since: card.since ? minuteOf(card.since) : "",
    to: card.to ?? "",
    until: card.until ? minuteOf(card.until) : "",
    pin: "",
    dropPin: false,
    person: null as number | null,
    doors,
    first_card,
    multi_group,
  };
}

function changesTo(card: Card, values: ReturnType<typeof valuesOf>): object {
  const { from, since, to, until, dropPin, ...changes } = changedFrom(valuesOf(card), values);
  if (values.until && !values.to) throw fieldError("to", t("Fill this in."));
  if (values.since && !values.from) throw fieldError("from", t("Fill this in."));
  const start = values.since ? { since: `${values.from}T${values.since}` } : { from: values.from };
  const startsOtherwise = from !== undefined || since !== undefined;
  const end = values.until ? { until: `${values.to}T${values.until}` } : { to: values.to };
  const endsOtherwise = to !== undefined || until !== undefined;
  return blanksAsNull({
    ...changes,
    ...(startsOtherwise && start),
    ...(endsOtherwise && end),
    ...(dropPin && { pin: "" }),
  });
}

export function EditCard({ card }: { card: Card }): JSX.Element {
  const form = useEditForm(card, valuesOf, (values, edit) =>
    edit.patch(path`/cards/${card.card}`, changesTo(edit.before, values), "to", "until"),
  );
  const groups = MULTI_GROUPS.map((number) => [number, t("Group {number}", { number })] as const);
  return (
    <FormDialog title={t("Card {card}", { card: card.card })} form={form} wide>
      <FieldRow>
        <TextField label={t("First day")} type="date" {...form.field("from")} />
        <TextField
          label={t("Starts at")}
          hint={t("Leave it empty for the whole of the first day.")}
          type="time"
          {...form.field("since")}
        />
      </FieldRow>
      <FieldRow>
        <TextField label={t("Last day")} type="date" {...form.field("to")} />
        <TextField
          label={t("Stops at")}
          hint={t("Leave it empty for the whole of the last day.")}
          type="time"
          {...form.field("until")}
        />
      </FieldRow>
      <FieldRow>
        {!form.values.dropPin && <PinField isSet={card.has_pin} {...form.field("pin")} />}
        <SelectField
          label={t("Multi-card group")}
          hint={t("For doors that take several cards to open.")}
          choices={[[0, t("None")], ...groups]}
          {...form.field("multi_group")}
        />
      </FieldRow>
      {card.has_pin && <CheckField label={t("Remove the PIN")} {...form.field("dropPin")} />}
      <CheckField
        label={t("First card")}
        hint={t("Its swipe ends a door's wait for a first card.")}
        {...form.field("first_card")}
      />
      <GrantsField
        label={t("Own doors")}
        hint={t("Beside those of the access groups.")}
        {...form.field("doors")}
      />
      <PersonField label={t("Pass it to somebody else")} {...form.field("person")} />
    </FormDialog>
  );
}
