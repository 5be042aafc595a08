import { ShieldAlert } from "lucide-preact";
import type { JSX } from "preact";

import { api } from "../../api/client";
import { useResource } from "../../api/resource";
import { may } from "../../app/session";
import { dateTimeOf } from "../../format/time";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { DialogButton } from "../../ui/DialogButton";
import { SelectField, TextField } from "../../ui/fields";
import { confirmFirst, FormDialog, useForm } from "../../ui/Form";
import { Notice } from "../../ui/Notice";

const CONFIRMATIONS_MS = 2000;

export interface Lockdown {
  active: boolean;
  mode: "closed" | "open" | null;
  since: string | null;
  by: string | null;
  reason: string | null;
  unconfirmed: string[];
}

interface Props {
  lockdown: Lockdown | undefined;
}

export function useLockdown(): Lockdown | undefined {
  return useResource<Lockdown>("/lockdown", { everyMs: CONFIRMATIONS_MS }).data;
}

function Start(): JSX.Element {
  const form = useForm({ mode: "closed", reason: "" }, ({ mode, reason }) =>
    api.post("/lockdown", { mode, reason: reason || undefined }),
  );
  return (
    <FormDialog
      title={t("Lock down the site")}
      form={form}
      action={t("Confirm for every door")}
      danger
    >
      <SelectField
        label={t("Hold every door")}
        choices={[
          ["closed", t("Locked: no card opens it")],
          ["open", t("Unlocked: for an evacuation")],
        ]}
        {...form.field("mode")}
      />
      <TextField label={t("Reason")} {...form.field("reason")} />
    </FormDialog>
  );
}

function release(): void {
  confirmFirst({
    title: t("End the lock-down?"),
    consequence: t("Every door goes back to its own mode and timetable."),
    action: t("Release"),
    run: () => api.delete("/lockdown"),
  });
}

export function LockdownButton({ lockdown }: Props): JSX.Element | null {
  if (lockdown?.active || !may("POST /lockdown")) return null;
  return (
    <DialogButton kind="danger" icon={ShieldAlert} dialog={<Start />}>
      {t("Lock down")}
    </DialogButton>
  );
}

export function LockdownBanner({ lockdown }: Props): JSX.Element | null {
  if (!lockdown?.active) return null;
  const { mode, by, since, reason, unconfirmed } = lockdown;
  return (
    <Notice
      tone="bad"
      action={may("DELETE /lockdown") && <Button onClick={release}>{t("Release")}</Button>}
    >
      <strong>
        {mode === "open" ? t("Every door is held unlocked.") : t("The site is locked down.")}
      </strong>{" "}
      {[by, dateTimeOf(since), reason].filter(Boolean).join(" · ")}
      {unconfirmed.length > 0 && (
        <p>{t("Not yet confirmed by: {boards}", { boards: unconfirmed.join(", ") })}</p>
      )}
    </Notice>
  );
}
