import { Eraser } from "lucide-preact";
import type { JSX } from "preact";

import { api, fieldError, path } from "../../api/client";
import type { Erasure, Person } from "../../api/schemas";
import { t } from "../../i18n";
import { DialogButton } from "../../ui/DialogButton";
import { CheckField } from "../../ui/fields";
import { FormDialog, useForm } from "../../ui/Form";
import { Notice } from "../../ui/Notice";
import { toast } from "../../ui/Toasts";
import { nameOrBlank } from "./person";

export function EraseDialog(props: { route: string; name: string; effect: string }): JSX.Element {
  const form = useForm({ sure: false }, async ({ sure }) => {
    if (!sure) throw fieldError("sure", t("Tick this to go on."));
    const { wiped, warning } = await api.post<Erasure>(props.route);
    toast(wiped ? t("Erased.") : t("Erased. The database's spare space will be cleaned later."));
    toast(warning);
  });
  const title = t("Erase {name}?", { name: props.name });
  return (
    <FormDialog title={title} form={form} action={t("Erase")} danger>
      <p>{props.effect}</p>
      <Notice tone="warn">
        {t("Older backups still hold their details, the server's own daily ones too.")}
      </Notice>
      <CheckField label={t("I know that this cannot be undone")} {...form.field("sure")} />
    </FormDialog>
  );
}

export function EraseButton({ person }: { person: Person }): JSX.Element {
  const effect = t(
    "Their cards stop working. Their name, staff ID, photo and phone number go from every record, the audit trail too. Their swipes, hours and payments stay, under a number.",
  );
  const route = path`/people/${person.id}/erase`;
  return (
    <DialogButton
      needs="POST /people/{person}/erase"
      icon={Eraser}
      dialog={<EraseDialog route={route} name={nameOrBlank(person.name)} effect={effect} />}
    >
      {t("Erase")}
    </DialogButton>
  );
}
