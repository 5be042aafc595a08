// The question that a change of shift, holiday or department asks: from which day does it hold?
import { Trash2 } from "lucide-preact";
import type { JSX } from "preact";

import { withQuery } from "../../api/client";
import { removeAsSeen } from "../../api/edit";
import { today } from "../../app/session";
import { t } from "../../i18n";
import { DialogButton } from "../../ui/DialogButton";
import { TextField } from "../../ui/fields";
import { FormDialog, useForm, type Binding } from "../../ui/Form";

export function HoldsFromField(props: Binding<string> & { hint?: string }): JSX.Element {
  return (
    <TextField
      label={t("Holds from")}
      hint={t("The attendance of earlier days stays as it is.")}
      type="date"
      {...props}
    />
  );
}

/** The server's own choice is left unsaid, so that a form left open overnight follows it. */
export function holdsFrom(day: string, usual = today()): { holds_from?: string } {
  return day && day !== usual ? { holds_from: day } : {};
}

interface Removal {
  name: string;
  route: string;
  consequence: string;
  seen?: object;
  /** The day that is offered: today unless given. */
  from?: string;
}

function RemoveFrom({ name, route, consequence, seen, from = today() }: Removal): JSX.Element {
  const form = useForm({ holds_from: from }, (values) =>
    removeAsSeen(withQuery(route, holdsFrom(values.holds_from, from)), seen),
  );
  return (
    <FormDialog title={t("Remove {name}?", { name })} form={form} action={t("Remove")} danger>
      <p>{consequence}</p>
      <HoldsFromField {...form.field("holds_from")} />
    </FormDialog>
  );
}

export function RemoveFromButton(props: Removal): JSX.Element {
  return (
    <DialogButton small icon={Trash2} label={t("Remove")} dialog={<RemoveFrom {...props} />} />
  );
}

/** A row's Edit and Remove, where removing asks for its day too. */
export function DatedActions({
  dialog,
  ...removal
}: Removal & { dialog: JSX.Element }): JSX.Element {
  return (
    <>
      <DialogButton small dialog={dialog}>
        {t("Edit")}
      </DialogButton>
      <RemoveFromButton {...removal} />
    </>
  );
}
