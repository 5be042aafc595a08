import type { JSX } from "preact";

import { api } from "../../api/client";
import { usePages } from "../../api/resource";
import type { AttendanceDay, Leave } from "../../api/schemas";
import { may, today } from "../../app/session";
import { t, type Message } from "../../i18n";
import { choicesOf } from "../../ui/choices";
import { actionsColumn } from "../../ui/columns";
import { AddButton } from "../../ui/editing";
import { CheckField, FieldRow, SelectField, TextField } from "../../ui/fields";
import { FormDialog, needs, useForm } from "../../ui/Form";
import { Panel } from "../../ui/layout";
import { PersonField } from "../../ui/PersonField";
import { ExportButtons, ListTable } from "../../ui/Table";
import { entryColumns, entryFilter, EntryFilters, needsPerson } from "./entries";
import { RemoveFromButton } from "./holdsFrom";

const ROUTE = "/leave";

export const leaveKinds: Record<Leave["kind"], Message> = {
  annual: "Annual leave",
  sick: "Sick leave",
  personal: "Personal leave",
  in_lieu: "Time off in lieu",
  marriage: "Marriage leave",
  parental: "Parental leave",
  bereavement: "Bereavement leave",
  business: "Business trip",
  other: "Other leave",
};

export function LeaveForm({ day }: { day?: AttendanceDay }): JSX.Element {
  const initial = {
    person: day?.person_id ?? null,
    kind: "annual",
    from: day?.date ?? today(),
    to: "",
    whole: true,
    start: "",
    end: "",
    reason: "",
  };
  const form = useForm(initial, (values) => {
    const person = needsPerson(values.person);
    const { kind, from, to, whole, start, end, reason } = needs(values, "from", "reason");
    if (!whole && !end) needs(values, "start");
    const times = whole ? {} : { start: start || undefined, end: end || undefined };
    return api.post(ROUTE, { person, kind, from, to: to || from, reason, ...times });
  });
  return (
    <FormDialog title={t("Enter leave")} form={form}>
      <PersonField label={t("Person")} {...form.field("person")} />
      <SelectField
        label={t("Kind of leave")}
        choices={choicesOf(leaveKinds)}
        {...form.field("kind")}
      />
      <FieldRow>
        <TextField label={t("First day")} type="date" {...form.field("from")} />
        <TextField label={t("Last day (optional)")} type="date" {...form.field("to")} />
      </FieldRow>
      <CheckField label={t("Whole days")} {...form.field("whole")} />
      {!form.values.whole && (
        <FieldRow>
          <TextField
            label={t("Starts")}
            hint={t("On the first day. Empty is the shift's start.")}
            type="time"
            {...form.field("start")}
          />
          <TextField
            label={t("Ends")}
            hint={t("On the last day. Empty is the shift's end.")}
            type="time"
            {...form.field("end")}
          />
        </FieldRow>
      )}
      <TextField label={t("Reason")} {...form.field("reason")} />
    </FormDialog>
  );
}

const moment = (day: string, time: string | null) => (time ? `${day} ${time}` : day);

function removeButton({ id, name, kind, from }: Leave): JSX.Element {
  return (
    <RemoveFromButton
      name={`${name} · ${t(leaveKinds[kind])}`}
      route={`${ROUTE}/${id}`}
      from={from}
      consequence={t("For somebody who came back early, give the day that they came back.")}
    />
  );
}

export function LeaveTab(): JSX.Element {
  const filter = entryFilter();
  const actions = (
    <>
      <ExportButtons route={ROUTE} filter={filter} />
      <AddButton needs="POST /leave" dialog={<LeaveForm />}>
        {t("Enter leave")}
      </AddButton>
    </>
  );
  return (
    <Panel title={t("Leave")} actions={actions}>
      <EntryFilters />
      <ListTable
        from={usePages<Leave>(ROUTE, filter)}
        empty={t("Nothing matches.")}
        columns={[
          ...entryColumns<Leave>([
            { title: t("Kind of leave"), cell: (row) => t(leaveKinds[row.kind]) },
            { title: t("Starts"), kind: "code", cell: (row) => moment(row.from, row.start) },
            { title: t("Ends"), kind: "code", cell: (row) => moment(row.to, row.end) },
          ]),
          may("DELETE /leave/{id}") && actionsColumn(removeButton),
        ]}
      />
    </Panel>
  );
}
