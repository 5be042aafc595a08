import { Upload } from "lucide-preact";
import type { JSX } from "preact";

import { api, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Holiday } from "../../api/schemas";
import { may, today } from "../../app/session";
import { t } from "../../i18n";
import { actionsColumn } from "../../ui/columns";
import { useEditForm } from "../../ui/editForm";
import { DialogButton } from "../../ui/DialogButton";
import { AddButton } from "../../ui/editing";
import { FieldRow, SelectField, TextField } from "../../ui/fields";
import { FormDialog, needs } from "../../ui/Form";
import { Panel } from "../../ui/layout";
import { ListTable } from "../../ui/Table";
import { DatedActions, holdsFrom, HoldsFromField } from "../attendance/holdsFrom";
import { daysText } from "../people/person";
import { dayChoices, dayName } from "./days";
import { HolidayImport } from "./HolidayImport";
import { WEEKDAYS } from "./week";

function valuesOf(holiday: Holiday | undefined) {
  const { name = "", from = "", to = "", counts_as = "holiday" } = holiday ?? {};
  return { name, from, to: to === from ? "" : to, counts_as, holds_from: today() };
}

function HolidayForm({ holiday }: { holiday?: Holiday }): JSX.Element {
  const form = useEditForm(holiday, valuesOf, ({ holds_from, ...values }, edit) => {
    const body = { ...needs(values, "name", "from"), to: values.to || values.from };
    return holiday
      ? edit.patch(`/holidays/${holiday.id}`, { ...body, ...holdsFrom(holds_from) })
      : api.post("/holidays", body);
  });
  return (
    <FormDialog title={holiday?.name ?? t("Add a holiday")} form={form}>
      <TextField label={t("Name")} {...form.field("name")} />
      <FieldRow>
        <TextField label={t("First day")} type="date" {...form.field("from")} />
        <TextField label={t("Last day (optional)")} type="date" {...form.field("to")} />
      </FieldRow>
      <SelectField
        label={t("Counts as")}
        hint={t("Choose a weekday for a day that is worked in exchange for a holiday.")}
        choices={dayChoices(["holiday" as const, ...WEEKDAYS])}
        {...form.field("counts_as")}
      />
      {holiday && <HoldsFromField {...form.field("holds_from")} />}
    </FormDialog>
  );
}

function rowActions(holiday: Holiday): JSX.Element {
  return (
    <DatedActions
      name={holiday.name}
      route={`/holidays/${holiday.id}`}
      consequence={t("Its days become ordinary days, for doors and for attendance.")}
      seen={{ name: holiday.name, from: holiday.from, to: holiday.to }}
      dialog={<HolidayForm holiday={holiday} />}
    />
  );
}

export function HolidaysTab(): JSX.Element {
  const actions = (
    <>
      <DialogButton needs="POST /holidays/import" icon={Upload} dialog={<HolidayImport />}>
        {t("Import holidays")}
      </DialogButton>
      <AddButton needs="POST /holidays" dialog={<HolidayForm />}>
        {t("Add a holiday")}
      </AddButton>
    </>
  );
  return (
    <Panel title={t("Holidays")} actions={actions}>
      <p class="muted">
        {t("On a holiday, schedules follow their Holiday row, and nobody is due at work.")}
      </p>
      <ListTable
        from={useResource<List<Holiday>>("/holidays")}
        empty={t("There are no holidays yet.")}
        columns={[
          { title: t("Name"), cell: ({ name }) => name },
          { title: t("Date"), cell: ({ from, to }) => daysText(from, to) },
          { title: t("Counts as"), cell: (holiday) => dayName(holiday.counts_as) },
          may("PATCH /holidays/{holiday}") && actionsColumn(rowActions),
        ]}
      />
    </Panel>
  );
}
