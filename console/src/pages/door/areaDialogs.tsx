import type { JSX } from "preact";

import { api, path, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Area, Door } from "../../api/schemas";
import { setQuery } from "../../app/router";
import { t } from "../../i18n";
import { TextField } from "../../ui/fields";
import { FormDialog, needs, useForm } from "../../ui/Form";
import { AreaField } from "./parts";

export function SetArea({ doors, onDone }: { doors: Door[]; onDone?: () => void }): JSX.Element {
  const all = useResource<List<Door>>("/doors").data?.items ?? [];
  const shared = doors.every(({ area }) => area === doors[0]?.area) ? doors[0]?.area : null;
  const form = useForm({ area: shared ?? "" }, ({ area }) =>
    api.post("/doors/area", { area: area.trim() || null, doors: doors.map(({ name }) => name) }),
  );
  return (
    <FormDialog title={t("Set the area")} form={form} onDone={onDone}>
      <p>{t("Doors chosen: {count}", { count: doors.length })}</p>
      <AreaField doors={all} {...form.field("area")} />
    </FormDialog>
  );
}

export function RenameArea({ area }: { area: string }): JSX.Element {
  const form = useForm({ name: area }, async (values) => {
    const { name } = await api.post<Area>(path`/areas/${area}/rename`, needs(values, "name"));
    setQuery({ area: name });
  });
  return (
    <FormDialog title={t("Rename the area")} form={form}>
      <TextField label={t("Name")} {...form.field("name")} />
    </FormDialog>
  );
}
