import type { JSX } from "preact";

import { api, fieldError, path, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { WorkShift } from "../../api/schemas";
import { today } from "../../app/session";
import { t } from "../../i18n";
import { useEditForm } from "../../ui/editForm";
import { AddButton, editColumn } from "../../ui/editing";
import { CheckField, CheckList, FieldRow, NumberField, TextField } from "../../ui/fields";
import { FormDialog, needs } from "../../ui/Form";
import { Panel } from "../../ui/layout";
import { ListTable } from "../../ui/Table";
import { dayChoices, weekText } from "../access/days";
import { WEEKDAYS } from "../access/week";
import { holdsFrom, HoldsFromField } from "./holdsFrom";

const USUAL: WorkShift = {
  name: "",
  start: "09:00",
  end: "18:00",
  days: WEEKDAYS.slice(0, 5),
  break_minutes: 0,
  grace_minutes: 0,
  ignore_holidays: false,
  overtime_after_minutes: 30,
  deduct_away: false,
  last_changed_from: null,
};

/** A number field may be empty. */
type Values = Omit<WorkShift, Minutes | "last_changed_from"> &
  Record<Minutes, number | null> & { holds_from: string };
type Minutes = "break_minutes" | "grace_minutes" | "overtime_after_minutes";

/** The day of a change that is still to come. */
function comingDay({
  last_changed_from: day,
}: Pick<WorkShift, "last_changed_from">): string | undefined {
  return day && day > today() ? day : undefined;
}

function valuesOf({ last_changed_from, ...shift }: WorkShift): Values {
  const holds_from = comingDay({ last_changed_from }) ?? today();
  // A time input has no 24:00.
  return { ...shift, end: shift.end.replace("24:", "00:"), holds_from };
}

function timeText(shift: WorkShift): string {
  const time = `${shift.start}–${shift.end}`;
  const day = comingDay(shift);
  return day ? t("{time}, from {day}", { time, day }) : time;
}

function ShiftForm({ shift = USUAL }: { shift?: WorkShift }): JSX.Element {
  const form = useEditForm(shift, valuesOf, ({ holds_from, ...values }, edit) => {
    needs(values, "name", "start", "end");
    if (values.days.length === 0) throw fieldError("days", t("Choose at least one day."));
    const body = {
      ...values,
      break_minutes: values.break_minutes ?? 0,
      grace_minutes: values.grace_minutes ?? 0,
      overtime_after_minutes: values.overtime_after_minutes ?? 0,
    };
    return shift.name
      ? edit.patch(path`/work-shifts/${shift.name}`, {
          ...body,
          ...holdsFrom(holds_from, comingDay(shift)),
        })
      : api.post("/work-shifts", body);
  });
  const { start, end } = form.values;
  return (
    <FormDialog title={shift.name || t("Add a work shift")} form={form}>
      <TextField label={t("Name")} {...form.field("name")} />
      <FieldRow>
        <TextField label={t("Starts")} type="time" {...form.field("start")} />
        <TextField
          label={t("Ends")}
          hint={end && end <= start ? t("On the next day.") : undefined}
          type="time"
          {...form.field("end")}
        />
      </FieldRow>
      <CheckList label={t("Working days")} choices={dayChoices(WEEKDAYS)} {...form.field("days")} />
      <FieldRow>
        <NumberField
          label={t("Break (minutes)")}
          hint={t("Taken off the hours worked.")}
          {...form.field("break_minutes")}
        />
        <NumberField
          label={t("Grace (minutes)")}
          hint={t("Lateness or leaving early up to this is not counted.")}
          {...form.field("grace_minutes")}
        />
      </FieldRow>
      <NumberField
        label={t("Overtime from (minutes)")}
        hint={t("Staying on for less than this is not overtime.")}
        {...form.field("overtime_after_minutes")}
      />
      <CheckField label={t("Take time away off the hours")} {...form.field("deduct_away")} />
      <CheckField label={t("Treat holidays as ordinary days")} {...form.field("ignore_holidays")} />
      {shift.name && <HoldsFromField {...form.field("holds_from")} />}
    </FormDialog>
  );
}

export function Shifts(): JSX.Element {
  const add = (
    <AddButton needs="POST /work-shifts" dialog={<ShiftForm />}>
      {t("Add a work shift")}
    </AddButton>
  );
  return (
    <Panel title={t("Work shifts")} actions={add}>
      <ListTable
        from={useResource<List<WorkShift>>("/work-shifts")}
        empty={t("With no work shifts, nobody counts as late or absent.")}
        columns={[
          { title: t("Name"), cell: (shift) => shift.name },
          { title: t("Time"), kind: "code", cell: timeText },
          {
            title: t("Working days"),
            cell: (shift) =>
              weekText(shift.ignore_holidays ? [...shift.days, "holiday"] : shift.days),
          },
          { title: t("Break (minutes)"), kind: "number", cell: (shift) => shift.break_minutes },
          { title: t("Grace (minutes)"), kind: "number", cell: (shift) => shift.grace_minutes },
          editColumn<WorkShift>("PATCH /work-shifts/{shift}", (shift) => ({
            name: shift.name,
            route: path`/work-shifts/${shift.name}`,
            consequence: t("Only a work shift that is not assigned can be removed."),
            dialog: <ShiftForm shift={shift} />,
          })),
        ]}
      />
    </Panel>
  );
}
