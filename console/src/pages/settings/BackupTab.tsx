import { Download } from "lucide-preact";
import type { JSX } from "preact";

import { api, API, fieldError } from "../../api/client";
import { useResource } from "../../api/resource";
import type { BackupSchedule } from "../../api/schemas";
import { dateTimeOf } from "../../format/time";
import { t } from "../../i18n";
import { Button, LinkButton } from "../../ui/Button";
import { useEditForm } from "../../ui/editForm";
import { CheckField, FieldRow, NumberField, SelectField, TextField } from "../../ui/fields";
import { Form } from "../../ui/Form";
import { Columns, Facts, Panel } from "../../ui/layout";
import { Notice } from "../../ui/Notice";
import { Loaded } from "../../ui/states";
import { toast } from "../../ui/Toasts";

const ROUTE = "/backups/daily";
const RESTORE_COMMAND = "gatehouse restore --data DIR FILE";
const REFRESH_MS = 30_000;
const HOURS = Array.from(
  { length: 24 },
  (_, hour) => [hour, `${String(hour).padStart(2, "0")}:00`] as const,
);

function ScheduleForm({ schedule }: { schedule: BackupSchedule }): JSX.Element {
  const form = useEditForm(
    schedule,
    ({ enabled, hour, folder, keep, car_pictures }) => ({
      enabled,
      hour,
      folder: folder ?? "",
      keep: keep as number | null,
      car_pictures,
    }),
    (values, edit) => {
      if (values.keep === null) throw fieldError("keep", t("Fill this in."));
      return edit.patch(ROUTE, { ...values, folder: values.folder.trim() || null });
    },
  );
  return (
    <Form form={form} onDone={() => toast(t("Saved."))}>
      <CheckField label={t("Make a backup every day")} {...form.field("enabled")} />
      <FieldRow>
        <SelectField label={t("Time of the backup")} choices={HOURS} {...form.field("hour")} />
        <NumberField label={t("Backups to keep")} {...form.field("keep")} />
      </FieldRow>
      <TextField
        label={t("Folder on the server")}
        hint={t("Such as /mnt/usb. Left empty, they go in the site's own folder.")}
        {...form.field("folder")}
      />
      <CheckField label={t("Include cars' pictures")} {...form.field("car_pictures")} />
    </Form>
  );
}

function LastBackup({ schedule }: { schedule: BackupSchedule }): JSX.Element {
  const { last, problem } = schedule;
  const run = () =>
    api.post(`${ROUTE}/run`).then(() => toast(t("The backup is made and checked.")));
  return (
    <Panel title={t("Last backup")} actions={<Button onClick={run}>{t("Back up now")}</Button>}>
      {problem && <Notice tone="bad">{t("The last try failed: {problem}", { problem })}</Notice>}
      {last ? (
        <Facts
          facts={[
            [t("Made and checked"), dateTimeOf(last.time).slice(0, -3)],
            [t("Size"), `${(last.bytes / 1e6).toFixed(1)} MB`],
            [t("File"), <code>{last.file}</code>],
          ]}
        />
      ) : (
        <p class="muted">{t("No daily backup has been made yet.")}</p>
      )}
      {schedule.same_disk && (
        <Notice tone="warn">
          {t("The backups are on the site's own disk, and would fail with it. Use another drive.")}
        </Notice>
      )}
    </Panel>
  );
}

function ByHand(): JSX.Element {
  return (
    <Panel title={t("Backup")}>
      <p>
        {t("A backup is one file, with people's photos. The site keeps running while it is made.")}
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

export function BackupTab(): JSX.Element {
  const found = useResource<BackupSchedule>(ROUTE, {
    everyMs: REFRESH_MS,
    after: ({ kind }) => kind.startsWith("backup_"),
  });
  return (
    <>
      <Loaded from={found}>
        {(schedule) => (
          <Columns>
            <LastBackup schedule={schedule} />
            <Panel title={t("Daily backups")}>
              <ScheduleForm schedule={schedule} />
            </Panel>
          </Columns>
        )}
      </Loaded>
      <ByHand />
    </>
  );
}
