import { Download } from "lucide-preact";
import type { JSX } from "preact";

import { API, api } from "../../api/client";
import { status } from "../../app/session";
import { dateTimeOf } from "../../format/time";
import { t } from "../../i18n";
import { LinkButton } from "../../ui/Button";
import { named, SelectField, TextField } from "../../ui/fields";
import { Form, useForm } from "../../ui/Form";
import { Columns, Facts, Panel } from "../../ui/layout";
import { Notice } from "../../ui/Notice";
import { toast } from "../../ui/Toasts";

const RESTORE_COMMAND = "gatehouse restore --data DIR FILE";

export function SiteForm(props: { action?: string; onDone: () => void }): JSX.Element {
  const { name = "", zone = "UTC" } = status.peek() ?? {};
  const form = useForm({ name, zone }, (values) => api.patch("/settings", values));
  const zones = [...new Set([zone, "UTC", ...Intl.supportedValuesOf("timeZone")])].sort();
  return (
    <Form form={form} {...props}>
      <TextField label={t("Site name")} {...form.field("name")} />
      <SelectField
        label={t("Time zone")}
        hint={t("The devices' clocks, the schedules and every time shown here follow it.")}
        choices={named(zones)}
        {...form.field("zone")}
      />
    </Form>
  );
}

export function SiteTab(): JSX.Element {
  return (
    <Columns>
      <Panel title={t("Site")}>
        <SiteForm onDone={() => toast(t("Saved."))} />
      </Panel>
      <Panel title={t("Server")}>
        <Facts
          facts={[
            [t("Version"), status.value?.version],
            [t("Time at the site"), dateTimeOf(status.value?.time).slice(0, -3)],
          ]}
        />
      </Panel>
    </Columns>
  );
}

export function BackupTab(): JSX.Element {
  return (
    <Panel title={t("Backup")}>
      <p>
        {t("A backup is one file with everything in it. The site keeps running while it is made.")}
      </p>
      <Notice tone="warn">
        {t("It holds PINs and the keys to the cards' wallets. Keep it safe.")}
      </Notice>
      <div class="actions">
        <LinkButton download kind="primary" icon={Download} href={`${API}/backup`}>
          {t("Download a backup")}
        </LinkButton>
      </div>
      <p class="muted">
        {t("To restore one, stop the server and run:")} <code>{RESTORE_COMMAND}</code>
      </p>
    </Panel>
  );
}
