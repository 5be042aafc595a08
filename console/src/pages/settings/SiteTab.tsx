import type { JSX } from "preact";

import { withQuery, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Zone } from "../../api/schemas";
import { status } from "../../app/session";
import { dateTimeOf } from "../../format/time";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { useEditForm } from "../../ui/editForm";
import { named, SelectField, TextField } from "../../ui/fields";
import { Form, type Binding } from "../../ui/Form";
import { Columns, Facts, Panel } from "../../ui/layout";
import { Notice } from "../../ui/Notice";
import { toast } from "../../ui/Toasts";
import { useClock } from "./Clock";

function useZones(query: { name?: string }): string[] {
  const zones = useResource<List<Zone>>(withQuery("/zones", query));
  return zones.data?.items.map(({ name }) => name) ?? [];
}

/** Lists the server's zones, since a browser has other names for some. */
function ZoneField(zone: Binding<string>): JSX.Element {
  const zones = useZones({});
  const [own] = useZones({ name: Intl.DateTimeFormat().resolvedOptions().timeZone });
  const names = [...new Set([...zones, status.value?.zone ?? "UTC", zone.value])];
  return (
    <>
      <SelectField
        label={t("Time zone")}
        hint={t("The devices' clocks, the schedules and every time shown here follow it.")}
        choices={named(names)}
        {...zone}
      />
      {own && own !== zone.value && (
        <Notice
          tone={/^(Etc\/)?UTC$/.test(zone.value) ? "warn" : "info"}
          action={
            <Button small onClick={() => zone.onChange(own)}>
              {t("Use it")}
            </Button>
          }
        >
          {t("This browser is in {zone}.", { zone: own })}
        </Notice>
      )}
    </>
  );
}

export function SiteForm(props: { action?: string; onDone: () => void }): JSX.Element {
  const { name = "", zone = "UTC" } = status.peek() ?? {};
  const form = useEditForm(
    { name, zone },
    (site) => ({ name: site.name, zone: site.zone }),
    (values, edit) => edit.patch("/settings", values),
  );
  return (
    <Form form={form} {...props}>
      <TextField label={t("Site name")} {...form.field("name")} />
      <ZoneField {...form.field("zone")} />
      {form.values.zone !== zone && !props.action && (
        <Notice tone="warn">
          {t("Past days' attendance will follow the new time zone too, except in closed months.")}
        </Notice>
      )}
    </Form>
  );
}

export function SiteTab(): JSX.Element {
  const clock = useClock();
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
        {clock?.synchronized === false && (
          <Notice tone="warn">
            {t("NTP is not keeping the server's time. A site needs that, or a clock battery.")}
          </Notice>
        )}
      </Panel>
    </Columns>
  );
}
