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

function EraseDialog({ person }: { person: Person }): JSX.Element {
  const form = useForm({ sure: false }, async ({ sure }) => {
    if (!sure) throw fieldError("sure", t("Tick this to go on."));
    const { wiped } = await api.post<Erasure>(path`/people/${person.id}/erase`);
    toast(wiped ? t("Erased.") : t("Erased. The database's spare space will be cleaned later."));
  });
  const title = t("Erase {name}?", { name: nameOrBlank(person.name) });
  return (
    <FormDialog title={title} form={form} action={t("Erase")} danger>
      <p>
        {t(
          "Their cards stop working. Their name, staff ID, photo and phone number go from every record, the audit trail too. Their swipes, hours and payments stay, under a number.",
        )}
      </p>
      <Notice tone="warn">{t("Older backups still hold their details.")}</Notice>
      <CheckField label={t("I know that this cannot be undone")} {...form.field("sure")} />
    </FormDialog>
  );
}

export function EraseButton({ person }: { person: Person }): JSX.Element {
  return (
    <DialogButton
      needs="POST /people/{person}/erase"
      icon={Eraser}
      dialog={<EraseDialog person={person} />}
    >
      {t("Erase")}
    </DialogButton>
  );
}
