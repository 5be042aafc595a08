import type { JSX } from "preact";

import { api } from "../../api/client";
import { usePages } from "../../api/resource";
import type { AttendanceDay, SwipeCorrection } from "../../api/schemas";
import { may, today } from "../../app/session";
import { t, type Message } from "../../i18n";
import { choicesOf } from "../../ui/choices";
import { actionsColumn, timeColumn } from "../../ui/columns";
import { DialogButton } from "../../ui/DialogButton";
import { AddButton, RemoveButton } from "../../ui/editing";
import { FieldRow, SelectField, TextField } from "../../ui/fields";
import { FormDialog, needs, useForm } from "../../ui/Form";
import { Panel } from "../../ui/layout";
import { PersonField } from "../../ui/PersonField";
import { ExportButtons, ListTable } from "../../ui/Table";
import { entryColumns, entryFilter, EntryFilters, needsPerson } from "./entries";

const ROUTE = "/swipe-corrections";

const missed = { in: "Coming to work", out: "Leaving work" } satisfies Record<string, Message>;
const directions: Record<SwipeCorrection["direction"], Message> = { ...missed, void: "Voided" };

/** Given a day of the report, it offers the swipe that the day lacks. */
export function CorrectionForm(props: { day?: AttendanceDay; voids?: boolean }): JSX.Element {
  const { day, voids } = props;
  const initial = {
    person: day?.person_id ?? null,
    date: day?.date ?? today(),
    time: "",
    direction: voids ? "void" : day?.first_in ? "out" : "in",
    reason: "",
  };
  const form = useForm(initial, (values) => {
    const person = needsPerson(values.person);
    const { date, time, direction, reason } = needs(values, "date", "time", "reason");
    return api.post(ROUTE, { person, time: `${date}T${time}`, direction, reason });
  });
  return (
    <FormDialog title={voids ? t("Void a wrong swipe") : t("Enter a missed swipe")} form={form}>
      <PersonField label={t("Person")} {...form.field("person")} />
      {voids ? (
        <p class="muted">
          {t("Their swipes in that minute stop counting for attendance. The events stay.")}
        </p>
      ) : (
        <SelectField
          label={t("The swipe was for")}
          choices={choicesOf(missed)}
          {...form.field("direction")}
        />
      )}
      <FieldRow>
        <TextField
          label={t("Date")}
          hint={t("After midnight, give the next date.")}
          type="date"
          {...form.field("date")}
        />
        <TextField label={t("Time")} type="time" {...form.field("time")} />
      </FieldRow>
      <TextField label={t("Reason")} {...form.field("reason")} />
    </FormDialog>
  );
}

function removeButton({ id, name, date }: SwipeCorrection): JSX.Element {
  return (
    <RemoveButton
      small
      name={`${name} · ${date}`}
      route={`${ROUTE}/${id}`}
      consequence={t("That day is worked out again without this correction.")}
    />
  );
}

export function CorrectionsTab(): JSX.Element {
  const filter = entryFilter();
  const actions = (
    <>
      <ExportButtons route={ROUTE} filter={filter} />
      <DialogButton needs="POST /swipe-corrections" dialog={<CorrectionForm voids />}>
        {t("Void a wrong swipe")}
      </DialogButton>
      <AddButton needs="POST /swipe-corrections" dialog={<CorrectionForm />}>
        {t("Enter a missed swipe")}
      </AddButton>
    </>
  );
  return (
    <Panel title={t("Corrected swipes")} actions={actions}>
      <EntryFilters />
      <ListTable
        from={usePages<SwipeCorrection>(ROUTE, filter)}
        empty={t("Nothing matches.")}
        columns={[
          ...entryColumns<SwipeCorrection>([
            timeColumn(t("Time"), (row) => row.time),
            { title: t("The swipe was for"), cell: (row) => t(directions[row.direction]) },
          ]),
          may("DELETE /swipe-corrections/{id}") && actionsColumn(removeButton),
        ]}
      />
    </Panel>
  );
}
