import type { JSX } from "preact";

import { api, path } from "../../api/client";
import { anyEvent, usePages } from "../../api/resource";
import type { SiteEvent } from "../../api/stream";
import { may } from "../../app/session";
import { t } from "../../i18n";
import { actionsColumn } from "../../ui/columns";
import { DialogButton } from "../../ui/DialogButton";
import { TextField } from "../../ui/fields";
import { FormDialog, useForm } from "../../ui/Form";
import { Panel } from "../../ui/layout";
import { ListTable } from "../../ui/Table";
import { eventColumns } from "../events/columns";

/** No event tells that somebody else has acknowledged one. */
const OTHERS_MS = 5000;

function Acknowledge({ title, route }: { title: string; route: string }): JSX.Element {
  const form = useForm({ note: "" }, ({ note }) => api.post(route, { note: note || undefined }));
  return (
    <FormDialog title={title} form={form} action={t("Acknowledge")}>
      <TextField label={t("What was found or done")} {...form.field("note")} />
    </FormDialog>
  );
}

function button(title: string, route: string): JSX.Element {
  return (
    <DialogButton small dialog={<Acknowledge title={title} route={route} />}>
      {title}
    </DialogButton>
  );
}

/** Those of the whole site, or of one door. */
export function Alarms({ door }: { door?: string }): JSX.Element | null {
  const alarms = usePages<SiteEvent>(
    "/alarms",
    { limit: 5, door },
    { after: anyEvent, everyMs: OTHERS_MS },
  );
  const mayAnswer = may("POST /alarms/acknowledge");
  if (!alarms.error && !alarms.previous && !alarms.data?.items.length) return null;
  return (
    <div class="alarms">
      <Panel
        title={t("Open alarms")}
        actions={mayAnswer && !door && button(t("Acknowledge all"), "/alarms/acknowledge")}
      >
        <ListTable<SiteEvent>
          from={alarms}
          empty={t("Nothing matches.")}
          columns={[
            ...eventColumns(),
            mayAnswer &&
              actionsColumn(({ id }) => button(t("Acknowledge"), path`/alarms/${id}/acknowledge`)),
          ]}
        />
      </Panel>
    </div>
  );
}
