// A person's leaving, and their return.
import type { JSX } from "preact";

import { api, path } from "../../api/client";
import type { Person } from "../../api/schemas";
import { today } from "../../app/session";
import { t } from "../../i18n";
import { DialogButton } from "../../ui/DialogButton";
import { useEditForm } from "../../ui/editForm";
import { CheckField, TextField } from "../../ui/fields";
import { FormDialog, needs, useForm } from "../../ui/Form";
import { nameOrBlank } from "./person";

function SetLeavingDay({ person }: { person: Person }): JSX.Element {
  const form = useEditForm(
    person,
    ({ last_day }) => ({ last_day: last_day ?? today(), stays: false }),
    (values, edit) =>
      edit.patch(path`/people/${person.id}`, {
        last_day: values.stays ? null : needs(values, "last_day").last_day,
      }),
  );
  return (
    <FormDialog title={nameOrBlank(person.name)} form={form}>
      {!form.values.stays && (
        <TextField
          label={t("Leaving day")}
          hint={t("No card works after this day. Their hours and events stay.")}
          type="date"
          {...form.field("last_day")}
        />
      )}
      {person.last_day && (
        <CheckField label={t("Not leaving after all")} {...form.field("stays")} />
      )}
    </FormDialog>
  );
}

function Rejoin({ person }: { person: Person }): JSX.Element {
  const form = useForm({ day: today() }, (values) =>
    api.post(path`/people/${person.id}/rejoin`, needs(values, "day")),
  );
  return (
    <FormDialog title={nameOrBlank(person.name)} form={form} action={t("Rejoin")}>
      <TextField
        label={t("First day back")}
        hint={t("The cards that they still hold work again at once.")}
        type="date"
        {...form.field("day")}
      />
    </FormDialog>
  );
}

export function LeavingButtons({ person }: { person: Person }): JSX.Element {
  return (
    <>
      {!person.visitor && (
        <DialogButton dialog={<SetLeavingDay person={person} />}>{t("Leaving day")}</DialogButton>
      )}
      {person.status === "left" && (
        <DialogButton dialog={<Rejoin person={person} />}>{t("Rejoin")}</DialogButton>
      )}
    </>
  );
}
