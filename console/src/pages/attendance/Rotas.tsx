import type { JSX } from "preact";

import { api, fieldError, path, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { WorkRota } from "../../api/schemas";
import { may } from "../../app/session";
import { t } from "../../i18n";
import { useNames } from "../../ui/choices";
import { actionsColumn } from "../../ui/columns";
import { AddButton, RemoveButton } from "../../ui/editing";
import { FieldGroup, named, NumberField, SelectField, TextField } from "../../ui/fields";
import { FormDialog, needs, useForm } from "../../ui/Form";
import { Panel } from "../../ui/layout";
import { ListTable } from "../../ui/Table";

const DAY_OFF = "-";
const MOST_DAYS = 84;

export const rotaDayName = (shift: string): string => (shift === DAY_OFF ? t("Day off") : shift);

const isLength = (days: number | null): days is number =>
  days !== null && Number.isInteger(days) && days >= 1 && days <= MOST_DAYS;

function RotaForm(): JSX.Element {
  const shifts = useNames("/work-shifts");
  // Days beyond the length are kept, so that retyping the length loses no choice.
  const initial = {
    name: "",
    length: 4 as number | null,
    days: Array<string>(MOST_DAYS).fill(DAY_OFF),
  };
  const form = useForm(initial, (values) => {
    const { name, length, days } = needs(values, "name");
    if (!isLength(length))
      throw fieldError("length", t("A cycle has from 1 to {most} days.", { most: MOST_DAYS }));
    return api.post("/work-rotas", { name, days: days.slice(0, length) });
  });
  const { value: days, onChange, error, caption } = form.field("days");
  const { length } = form.values;
  return (
    <FormDialog title={t("Add a rota")} form={form}>
      <TextField label={t("Name")} {...form.field("name")} />
      <NumberField label={t("Days in the cycle")} {...form.field("length")} />
      <FieldGroup label={t("Cycle")} error={error} caption={caption}>
        <div class="rota-days">
          {days.slice(0, isLength(length) ? length : 0).map((shift, at) => (
            <SelectField
              key={at}
              label={t("Day {number}", { number: at + 1 })}
              choices={[[DAY_OFF, t("Day off")], ...named(shifts)]}
              value={shift}
              onChange={(chosen) => onChange(days.map((old, i) => (i === at ? chosen : old)))}
            />
          ))}
        </div>
      </FieldGroup>
    </FormDialog>
  );
}

function removeButton({ name }: WorkRota): JSX.Element {
  return (
    <RemoveButton
      small
      name={name}
      route={path`/work-rotas/${name}`}
      consequence={t("Only a rota that is not assigned can be removed.")}
    />
  );
}

export function Rotas(): JSX.Element {
  const shifts = useNames("/work-shifts");
  const add = shifts.length > 0 && (
    <AddButton needs="POST /work-rotas" dialog={<RotaForm />}>
      {t("Add a rota")}
    </AddButton>
  );
  return (
    <Panel title={t("Rotas")} actions={add}>
      <ListTable
        from={useResource<List<WorkRota>>("/work-rotas")}
        empty={t("A rota is a cycle of shifts and days off, such as a day, a night and two off.")}
        columns={[
          { title: t("Name"), cell: (rota) => rota.name },
          { title: t("Cycle"), cell: (rota) => rota.days.map(rotaDayName).join(" → ") },
          may("DELETE /work-rotas/{rota}") && actionsColumn(removeButton),
        ]}
      />
    </Panel>
  );
}
