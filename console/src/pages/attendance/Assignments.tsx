import type { JSX } from "preact";

import { api, type List } from "../../api/client";
import { usePages, useResource } from "../../api/resource";
import type { WorkAssignment, WorkRota } from "../../api/schemas";
import { may, today } from "../../app/session";
import { t, type Message } from "../../i18n";
import { choicesOf, useNames } from "../../ui/choices";
import { actionsColumn } from "../../ui/columns";
import { useEditForm } from "../../ui/editForm";
import { AddButton } from "../../ui/editing";
import { FieldRow, named, SelectField, TextField } from "../../ui/fields";
import { FormDialog, needs, useForm, type FormState } from "../../ui/Form";
import { Panel } from "../../ui/layout";
import { PersonField } from "../../ui/PersonField";
import { ListTable } from "../../ui/Table";
import { blanksAsNull } from "../people/fields";
import { daysText, PersonLink } from "../people/person";
import { needsPerson } from "./entries";
import { DatedActions } from "./holdsFrom";
import { rotaDayName } from "./Rotas";

const scopes: Record<string, Message> = {
  everybody: "Everybody",
  department: "A department",
  person: "One person",
};

const whoOf = ({ person, department }: WorkAssignment) => person ?? department ?? t("Everybody");

function Days({ field }: Pick<FormState<{ from: string; to: string }>, "field">): JSX.Element {
  return (
    <FieldRow>
      <TextField label={t("First day (optional)")} type="date" {...field("from")} />
      <TextField label={t("Last day (optional)")} type="date" {...field("to")} />
    </FieldRow>
  );
}

function Assign({ shifts }: { shifts: string[] }): JSX.Element {
  const departments = useNames("/departments");
  const who = { scope: "everybody", department: "", person: null as number | null };
  const rotas = useResource<List<WorkRota>>("/work-rotas").data?.items ?? [];
  // A shift and a rota may have one name, so the choice is a place in the two lists together.
  const works = [...shifts, ...rotas.map(({ name }) => t("Rota: {name}", { name }))];
  const initial = { ...who, work: 0, rota_day: 1, from: today(), to: "" };
  const form = useForm(initial, ({ scope, department, person, work, rota_day, ...days }) => {
    const rota = rotas[work - shifts.length];
    return api.post("/work-assignments", {
      ...blanksAsNull(days),
      ...(rota ? { rota: rota.name, rota_day } : { shift: shifts[work] }),
      ...(scope === "person" && { person: needsPerson(person) }),
      ...(scope === "department" && needs({ department }, "department")),
    });
  });
  const { scope, work } = form.values;
  const cycle = rotas[work - shifts.length]?.days.map(
    (shift, at) =>
      [at + 1, `${t("Day {number}", { number: at + 1 })} · ${rotaDayName(shift)}`] as const,
  );
  return (
    <FormDialog title={t("Assign a work shift")} form={form}>
      <SelectField
        label={t("Work shift")}
        choices={works.map((name, at) => [at, name] as const)}
        {...form.field("work", "shift")}
        onChange={(chosen) => form.set({ work: chosen, rota_day: 1 })}
      />
      {cycle && (
        <SelectField label={t("Starts the cycle at")} choices={cycle} {...form.field("rota_day")} />
      )}
      <SelectField label={t("Applies to")} choices={choicesOf(scopes)} {...form.field("scope")} />
      {scope === "department" && (
        <SelectField
          label={t("Department")}
          choices={named(["", ...departments])}
          {...form.field("department")}
        />
      )}
      {scope === "person" && <PersonField label={t("Person")} {...form.field("person")} />}
      <Days field={form.field} />
    </FormDialog>
  );
}

function Reassign({ assignment }: { assignment: WorkAssignment }): JSX.Element {
  const daysOf = ({ from, to }: WorkAssignment) => ({ from: from ?? "", to: to ?? "" });
  const form = useEditForm(assignment, daysOf, (values, edit) =>
    edit.patch(`/work-assignments/${assignment.id}`, blanksAsNull(values)),
  );
  return (
    <FormDialog title={`${assignment.shift} · ${whoOf(assignment)}`} form={form}>
      <Days field={form.field} />
    </FormDialog>
  );
}

function workText({ shift, rota, rota_day }: WorkAssignment): string {
  return rota
    ? `${t("Rota: {name}", { name: rota })} · ${t("Day {number}", { number: rota_day ?? 1 })}`
    : shift;
}

function actions(row: WorkAssignment): JSX.Element {
  return (
    <DatedActions
      name={`${row.shift} · ${whoOf(row)}`}
      route={`/work-assignments/${row.id}`}
      consequence={t("To end it on a day to come, edit it and give it a last day.")}
      dialog={<Reassign assignment={row} />}
    />
  );
}

export function Assignments(): JSX.Element {
  const shifts = useNames("/work-shifts");
  const add = shifts.length > 0 && (
    <AddButton needs="POST /work-assignments" dialog={<Assign shifts={shifts} />}>
      {t("Assign a work shift")}
    </AddButton>
  );
  return (
    <Panel title={t("Who works which shift")} actions={add}>
      <p class="muted">
        {t("A person's own shift outranks their department's, which outranks everybody's.")}{" "}
        {t("For a split day, assign both shifts from the same first day.")}
      </p>
      <ListTable
        from={usePages<WorkAssignment>("/work-assignments")}
        empty={t("Nobody has a work shift yet.")}
        columns={[
          {
            title: t("Applies to"),
            cell: (row) =>
              row.person_id === null ? (
                whoOf(row)
              ) : (
                <PersonLink id={row.person_id} name={whoOf(row)} />
              ),
          },
          { title: t("Work shift"), cell: workText },
          { title: t("Date"), cell: (row) => daysText(row.from ?? row.holds_from, row.to) },
          may("PATCH /work-assignments/{id}") && actionsColumn(actions),
        ]}
      />
    </Panel>
  );
}
