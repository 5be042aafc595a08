import type { JSX } from "preact";

import { api, fieldError, path } from "../../api/client";
import { removeAsSeen } from "../../api/edit";
import { usePages } from "../../api/resource";
import type { Card, DoorRight } from "../../api/schemas";
import { query } from "../../app/router";
import { may, status, today } from "../../app/session";
import { minuteOf } from "../../format/time";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { actionsColumn } from "../../ui/columns";
import { AddButton } from "../../ui/editing";
import { FieldRow, TextField } from "../../ui/fields";
import { confirmFirst, FormDialog, needs, useForm } from "../../ui/Form";
import { Panel } from "../../ui/layout";
import { orderOf } from "../../ui/sorting";
import { ListTable } from "../../ui/Table";
import { Delivery } from "../access/Delivery";
import { GrantsField } from "../access/GrantsField";
import { SearchField } from "./DirectoryTab";
import { blanksAsNull, GroupsField, PinField } from "./fields";
import { CardStatus, PersonLink, validityOf } from "./person";
import { CardField } from "./reader";

/** No event says that a pass has run out. */
const FRESH = { everyMs: 30_000 };

/** The end of the working day; or of the day, for a visitor who comes late. */
function usualEnd(): string {
  return `${today()}T${minuteOf(status.peek()?.time ?? "") < "17:00" ? "18:00" : "23:59"}`;
}

function IssuePass(): JSX.Element {
  const access = { groups: [] as string[], doors: [] as DoorRight[] };
  const initial = {
    name: "",
    card: "",
    since: "",
    until: usualEnd(),
    pin: "",
    note: "",
    ...access,
  };
  const form = useForm(initial, (values) => {
    needs(values, "name", "card", "until");
    if (values.groups.length + values.doors.length === 0)
      throw fieldError("groups", t("Choose a group or a door."));
    return api.post("/visitors", blanksAsNull(values));
  });
  return (
    <FormDialog title={t("Issue a pass")} form={form} action={t("Issue")}>
      <TextField label={t("Full name")} {...form.field("name")} />
      <CardField label={t("Card")} {...form.field("card")} />
      <TextField label={t("Stops at")} type="datetime-local" {...form.field("until")} />
      <TextField
        label={t("Starts at")}
        hint={t("Now, unless you give one.")}
        type="datetime-local"
        {...form.field("since")}
      />
      <GroupsField {...form.field("groups")} />
      <GrantsField label={t("Own doors")} {...form.field("doors")} />
      <FieldRow>
        <PinField {...form.field("pin")} />
        <TextField label={t("Note")} {...form.field("note")} />
      </FieldRow>
    </FormDialog>
  );
}

function endButton({ card, name, person }: Card): JSX.Element {
  const ask = () =>
    confirmFirst({
      title: t("End the pass of {name}?", { name }),
      consequence: t("The card stops now, and is free for the next visitor."),
      action: t("End the pass"),
      run: () => removeAsSeen(path`/visitors/${card}`, { person, name }),
    });
  return (
    <Button small onClick={ask}>
      {t("End the pass")}
    </Button>
  );
}

export function VisitorsTab(): JSX.Element {
  const q = query("q").trim();
  const order = orderOf("name");
  const add = (
    <AddButton needs="POST /visitors" dialog={<IssuePass />}>
      {t("Issue a pass")}
    </AddButton>
  );
  return (
    <Panel title={t("Visitors' passes")} actions={add}>
      <SearchField />
      <ListTable
        from={usePages<Card>("/visitors", { q, ...order }, FRESH)}
        order={order}
        empty={q ? t("Nothing matches.") : t("No visitor holds a pass.")}
        columns={[
          {
            title: t("Full name"),
            sort: "name",
            cell: ({ person, name }) => <PersonLink id={person} name={name} />,
          },
          { title: t("Card"), sort: "card", kind: "code", cell: (pass) => pass.card },
          { title: t("Status"), cell: (pass) => <CardStatus card={pass} /> },
          { title: t("Validity"), sort: "to", cell: validityOf },
          may("DELETE /visitors/{card}") && actionsColumn(endButton),
        ]}
      />
      <Delivery />
    </Panel>
  );
}
