import type { JSX } from "preact";

import { useResource } from "../../api/resource";
import type { Retention } from "../../api/schemas";
import { t } from "../../i18n";
import { LinkButton } from "../../ui/Button";
import { useEditForm } from "../../ui/editForm";
import { NumberField } from "../../ui/fields";
import { Form } from "../../ui/Form";
import { Columns, Facts, Panel } from "../../ui/layout";
import { Notice } from "../../ui/Notice";
import { Loaded } from "../../ui/states";
import { toast } from "../../ui/Toasts";

function RetentionForm({ days }: { days: number }): JSX.Element {
  const form = useEditForm(
    { days },
    (kept) => ({ days: kept.days || null }),
    (values, edit) => edit.put("/retention", { days: values.days ?? 0 }),
  );
  const wanted = form.values.days ?? 0;
  const shortens = wanted > 0 && (days === 0 || wanted < days);
  return (
    <Form form={form} danger={shortens} onDone={() => toast(t("Saved."))}>
      <NumberField
        label={t("Days to keep events")}
        hint={t("Leave it empty to keep them for ever. Open alarms are always kept.")}
        {...form.field("days")}
      />
      {shortens && (
        <Notice tone="warn">
          {t("Older events will be deleted for good. The attendance of those days stays.")}
        </Notice>
      )}
    </Form>
  );
}

export function MonitoringTab(): JSX.Element {
  const address = (route: string) => <code>{route}</code>;
  return (
    <Columns>
      <Panel title={t("Monitoring")}>
        <Facts
          facts={[
            [t("Prometheus metrics"), address("/metrics")],
            [t("Health check"), address("/healthz")],
          ]}
        />
        <p class="muted">{t("The metrics need a viewer's token. The health check needs none.")}</p>
        <div class="actions">
          <LinkButton href="/settings/tokens">{t("Add a token")}</LinkButton>
        </div>
      </Panel>
      <Panel title={t("Old events")}>
        <Loaded from={useResource<Retention>("/retention")}>
          {({ days }) => <RetentionForm days={days} />}
        </Loaded>
      </Panel>
    </Columns>
  );
}
