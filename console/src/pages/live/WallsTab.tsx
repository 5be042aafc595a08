// Making this browser a wall screen, and ending the site's wall screens from anywhere.
import { Monitor } from "lucide-preact";
import type { JSX } from "preact";

import { api, path, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Wall } from "../../api/schemas";
import { startWall } from "../../app/session";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { actionsColumn, timeColumn } from "../../ui/columns";
import { DialogButton } from "../../ui/DialogButton";
import { NumberField, TextField } from "../../ui/fields";
import { confirmFirst, FormDialog, needs, useForm } from "../../ui/Form";
import { Panel } from "../../ui/layout";
import { ListTable } from "../../ui/Table";

const USUAL_DAYS = 90;

function StartWall(): JSX.Element {
  const initial: { name: string; days: number | null } = { name: "", days: USUAL_DAYS };
  const form = useForm(initial, (values) => startWall(needs(values, "name")));
  return (
    <FormDialog title={t("Wall mode")} form={form} action={t("Start wall mode")}>
      <p>
        {t(
          "You are logged out of this browser. It then shows the doors, alarms and latest events to whoever can see it, and can change nothing.",
        )}
      </p>
      <TextField label={t("Name of this screen")} {...form.field("name")} />
      <NumberField label={t("Days to stay logged in")} {...form.field("days")} />
    </FormDialog>
  );
}

export function StartWallButton(): JSX.Element {
  return (
    <span class="not-on-phones">
      <DialogButton needs="POST /walls" icon={Monitor} dialog={<StartWall />}>
        {t("Wall mode")}
      </DialogButton>
    </span>
  );
}

function end({ name }: Wall): void {
  confirmFirst({
    title: t("Log {name} out?", { name }),
    consequence: t("The screen shows nothing more until somebody logs in on it."),
    action: t("Log out"),
    run: () => api.delete(path`/walls/${name}`),
  });
}

export function WallsTab(): JSX.Element {
  return (
    <Panel title={t("Wall screens")}>
      <ListTable
        from={useResource<List<Wall>>("/walls")}
        empty={t(
          "There are no wall screens. To start one, press Wall mode on that screen's Live page.",
        )}
        columns={[
          { title: t("Name"), cell: (wall) => wall.name },
          { title: t("Operator"), cell: (wall) => wall.operator },
          timeColumn(t("Began"), (wall: Wall) => wall.started),
          timeColumn(t("Expires"), (wall: Wall) => wall.expires),
          actionsColumn((wall: Wall) => (
            <Button small onClick={() => end(wall)}>
              {t("Log this screen out")}
            </Button>
          )),
        ]}
      />
    </Panel>
  );
}
