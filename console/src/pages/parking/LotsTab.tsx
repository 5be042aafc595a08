import type { JSX } from "preact";

import { api, path, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Lot } from "../../api/schemas";
import { t, type Message } from "../../i18n";
import { useNames } from "../../ui/choices";
import { useEditForm } from "../../ui/editForm";
import { AddButton, editColumn } from "../../ui/editing";
import { CheckField, FieldRow, NumberField, SelectField, TextField } from "../../ui/fields";
import { FormDialog } from "../../ui/Form";
import { Panel } from "../../ui/layout";
import { Badge } from "../../ui/Notice";
import { ListTable } from "../../ui/Table";
import { Lanes } from "./Lanes";
import { PARKING_EVENTS } from "./model";
import { presetName, tariffName } from "./tariff/presets";

const CLASSES = {
  blue_tariff: "Blue: small cars",
  yellow_tariff: "Yellow: large vehicles",
  green_tariff: "Green: new-energy cars",
  yellow_green_tariff: "Yellow-green: large new-energy vehicles",
  white_tariff: "White: police and military",
  black_tariff: "Black: consular, Hong Kong and Macao",
} satisfies Partial<Record<keyof Lot, Message>>;

type ClassTariff = keyof typeof CLASSES;
const CLASS_TARIFFS = Object.keys(CLASSES) as ClassTariff[];

function valuesOf(lot: Lot | undefined) {
  const classes = Object.fromEntries(CLASS_TARIFFS.map((name) => [name, lot?.[name] ?? null]));
  return {
    ...(classes as Record<ClassTariff, string | null>),
    name: lot?.name ?? "",
    capacity: lot?.capacity ?? null,
    tariff: lot?.tariff ?? null,
    inside: null as number | null,
    one_in_one_out: lot?.one_in_one_out ?? true,
    remind_days: lot?.remind_days ?? null,
  };
}

function LotForm({ lot }: { lot?: Lot }): JSX.Element {
  const own = useNames("/tariffs");
  const presets = useNames("/tariff-presets").filter((name) => !own.includes(name));
  const tariffs = [
    ...own.map((name) => [name, tariffName(name)] as const),
    ...presets.map((name) => [name, t("Preset: {name}", { name: presetName(name) })] as const),
  ];
  const form = useEditForm(lot, valuesOf, (values, edit) => {
    const body = { ...values, inside: values.inside ?? undefined };
    return lot ? edit.patch(path`/lots/${lot.name}`, body) : api.post("/lots", body);
  });
  return (
    <FormDialog title={lot?.name ?? t("Add a lot")} form={form}>
      <TextField label={t("Name")} {...form.field("name")} />
      <FieldRow>
        <NumberField label={t("Spaces")} {...form.field("capacity")} />
        <NumberField
          label={t("Cars inside")}
          hint={t("Fill it in only to correct the count.")}
          placeholder={String(lot?.inside ?? 0)}
          {...form.field("inside")}
        />
      </FieldRow>
      <SelectField
        label={t("Tariff")}
        choices={[[null, ""], ...tariffs]}
        {...form.field("tariff")}
      />
      <details class="class-tariffs" open={CLASS_TARIFFS.some((name) => lot?.[name])}>
        <summary>{t("Tariffs by the colour of the plate")}</summary>
        <FieldRow>
          {CLASS_TARIFFS.map((name) => (
            <SelectField
              key={name}
              label={t(CLASSES[name])}
              choices={[[null, t("The lot's tariff")], ...tariffs]}
              {...form.field(name)}
            />
          ))}
        </FieldRow>
      </details>
      <NumberField
        label={t("Days of reminders before a pass ends")}
        placeholder="7"
        {...form.field("remind_days")}
      />
      <CheckField
        label={t("A pass must leave before it enters again")}
        {...form.field("one_in_one_out")}
      />
    </FormDialog>
  );
}

function Fullness({ lot }: { lot: Lot }): JSX.Element {
  return (
    <span class="fullness">
      <progress value={lot.inside} max={lot.capacity || 1} aria-label={t("Cars inside")} />
      {lot.inside} / {lot.capacity}
    </span>
  );
}

function Tariffs({ lot }: { lot: Lot }): JSX.Element {
  const link = (name: string) => <a href={path`/parking/tariffs/${name}`}>{tariffName(name)}</a>;
  return (
    <>
      {link(lot.tariff)}
      {CLASS_TARIFFS.map(
        (name) =>
          lot[name] && (
            <div key={name} class="muted">
              {t(CLASSES[name])} · {link(lot[name])}
            </div>
          ),
      )}
    </>
  );
}

export function LotsTab(): JSX.Element {
  const lots = useResource<List<Lot>>("/lots", PARKING_EVENTS);
  const names = lots.data?.items.map(({ name }) => name) ?? [];
  const add = (
    <AddButton needs="POST /lots" dialog={<LotForm />}>
      {t("Add a lot")}
    </AddButton>
  );
  return (
    <>
      <Panel title={t("Lots")} actions={add}>
        <ListTable<Lot>
          from={lots}
          empty={t("No lots yet. A lot has spaces, a tariff, and lanes that lead in and out.")}
          columns={[
            { title: t("Name"), cell: (lot) => lot.name },
            { title: t("Cars inside"), cell: (lot) => <Fullness lot={lot} /> },
            {
              title: t("Free spaces"),
              cell: (lot) => lot.free || <Badge tone="warn">{t("Lot full")}</Badge>,
            },
            {
              title: t("Tariff"),
              cell: (lot) => <Tariffs lot={lot} />,
            },
            editColumn("PATCH /lots/{lot}", (lot) => ({
              name: lot.name,
              route: path`/lots/${lot.name}`,
              consequence: t("Only a lot that has never been used can be removed."),
              dialog: <LotForm lot={lot} />,
            })),
          ]}
        />
      </Panel>
      {names.length > 0 && <Lanes lots={names} />}
    </>
  );
}
