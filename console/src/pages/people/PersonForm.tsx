import type { ComponentChildren, JSX } from "preact";

import { api, path } from "../../api/client";
import type { Person } from "../../api/schemas";
import { go } from "../../app/router";
import { today } from "../../app/session";
import { t } from "../../i18n";
import { useEditForm } from "../../ui/editForm";
import { changedFrom } from "../../ui/editing";
import { FieldRow, TextField } from "../../ui/fields";
import { FormDialog, needs, useForm, type FormState } from "../../ui/Form";
import { holdsFrom, HoldsFromField } from "../attendance/holdsFrom";
import { blanksAsNull, DepartmentField, GroupsField, PinField } from "./fields";
import { nameOrBlank } from "./person";
import { CardField } from "./reader";

function detailsOf(person?: Person) {
  return {
    name: person?.name ?? "",
    key: person?.key ?? "",
    department: person?.department ?? "",
    phone: person?.phone ?? "",
    joined: person?.joined_given ? person.joined : "",
    groups: person?.groups ?? [],
    note: person?.note ?? "",
  };
}

interface DetailsProps extends Pick<FormState<ReturnType<typeof detailsOf>>, "field"> {
  /** Shown under the department. */
  children?: ComponentChildren;
}

function Details({ field, children }: DetailsProps): JSX.Element {
  return (
    <>
      <TextField label={t("Full name")} {...field("name")} />
      <FieldRow>
        <TextField label={t("Staff ID")} {...field("key")} />
        <DepartmentField {...field("department")} />
      </FieldRow>
      {children}
      <TextField label={t("Phone")} inputMode="tel" {...field("phone")} />
      <TextField
        label={t("Joining day")}
        hint={t("Worked out from their cards and swipes, unless you give one.")}
        type="date"
        {...field("joined")}
      />
      <GroupsField {...field("groups")} />
      <TextField label={t("Note")} {...field("note")} />
    </>
  );
}

export function AddPerson(): JSX.Element {
  const initial = { ...detailsOf(), card: "", pin: "", from: "", to: "" };
  const form = useForm(initial, async ({ card, ...values }) => {
    needs(values, "name");
    const cards = card.trim() ? [card] : [];
    const { id } = await api.post<Person>("/people", { ...blanksAsNull(values), cards });
    go(`/people/${id}`);
  });
  const card = form.field("card");
  const cards = form.field("card", "cards");
  return (
    <FormDialog title={t("Add a person")} form={form} action={t("Add")}>
      <Details field={form.field} />
      <CardField
        label={t("Card")}
        {...card}
        error={card.error ?? cards.error}
        caption={cards.caption}
      />
      <FieldRow>
        <TextField label={t("First day")} type="date" {...form.field("from")} />
        <TextField label={t("Last day")} type="date" {...form.field("to")} />
      </FieldRow>
      <PinField {...form.field("pin")} />
    </FormDialog>
  );
}

export function EditPerson({ person }: { person: Person }): JSX.Element {
  const valuesOf = (shown: Person) => ({ ...detailsOf(shown), holds_from: today() });
  const form = useEditForm(person, valuesOf, ({ holds_from, ...values }, edit) => {
    if (person.name) needs(values, "name");
    const changes = changedFrom(detailsOf(edit.before), values);
    const since = "department" in changes ? holdsFrom(holds_from) : {};
    return edit.patch(path`/people/${person.id}`, { ...blanksAsNull(changes), ...since });
  });
  const moves = !person.visitor && form.values.department !== (person.department ?? "");
  return (
    <FormDialog title={nameOrBlank(person.name)} form={form}>
      <Details field={form.field}>
        {moves && <HoldsFromField {...form.field("holds_from")} />}
      </Details>
    </FormDialog>
  );
}
