import { ListChecks, Upload, Users } from "lucide-preact";
import type { JSX } from "preact";

import type { Query } from "../../api/client";
import { usePages } from "../../api/resource";
import type { Person } from "../../api/schemas";
import { query, setQuery } from "../../app/router";
import { may } from "../../app/session";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { NameFilter } from "../../ui/choices";
import { closeDialog, Dialog } from "../../ui/Dialog";
import { DialogButton } from "../../ui/DialogButton";
import { AddButton } from "../../ui/editing";
import { FieldRow, inQuery, SelectField, TextField } from "../../ui/fields";
import { Panel } from "../../ui/layout";
import { orderOf } from "../../ui/sorting";
import { Empty } from "../../ui/states";
import { ExportButtons, ListTable } from "../../ui/Table";
import { RosterImport } from "../roster/RosterImport";
import { CardStatus, PersonLink, PersonStatus } from "./person";
import { AddPerson } from "./PersonForm";
import { TappedCard } from "./reader";
import { selectionOf, tickColumn, type Selection } from "./selection";
import { SelectionBar } from "./SelectionBar";
import { StaffList } from "./StaffList";

function ImportRoster(): JSX.Element {
  return (
    <Dialog title={t("Import people")} wide>
      <RosterImport onDone={closeDialog} />
    </Dialog>
  );
}

function Actions({ filter, selection }: { filter: Query; selection: Selection }): JSX.Element {
  return (
    <>
      {may("GET /roster") && <ExportButtons route="/roster" filter={filter} />}
      <DialogButton
        needs="POST /people/listed"
        icon={ListChecks}
        dialog={<StaffList onChoose={selection.chooseOnly} />}
      >
        {t("Select by staff IDs")}
      </DialogButton>
      {may("POST /roster") && (
        <DialogButton icon={Upload} dialog={<ImportRoster />}>
          {t("Import people")}
        </DialogButton>
      )}
      <AddButton needs="POST /people" dialog={<AddPerson />}>
        {t("Add a person")}
      </AddButton>
    </>
  );
}

export function SearchField(): JSX.Element {
  return (
    <TextField
      label={t("Search")}
      type="search"
      placeholder={t("Name, ID or card number")}
      {...inQuery("q")}
    />
  );
}

function nameCell(person: Person): JSX.Element {
  return (
    <span class="holder">
      <PersonLink {...person} />
      <PersonStatus person={person} />
    </span>
  );
}

function groupsCell({ groups, department_groups }: Person): JSX.Element {
  const carried = department_groups.filter((group) => !groups.includes(group));
  return (
    <>
      {groups.join(" · ")}
      {carried.length > 0 && (
        <span class="muted" title={t("Groups of their department")}>
          {(groups.length ? " · " : "") + carried.join(" · ")}
        </span>
      )}
    </>
  );
}

function cardsCell({ card_details: cards, status }: Person): JSX.Element | JSX.Element[] {
  if (cards.length === 0 && status === "left") return [];
  if (cards.length === 0) return <span class="muted">{t("No card yet")}</span>;
  return cards.map((card) => (
    <p key={card.card}>
      {card.card} {card.status !== "valid" && <CardStatus card={card} />}
    </p>
  ));
}

/** One choice for two of the API's filters. */
function StatusFilter(): JSX.Element {
  const choose = (value: string) =>
    setQuery(value === "blocked" ? { status: "", blocked: true } : { status: value, blocked: "" });
  return (
    <SelectField<string>
      label={t("Status")}
      choices={[
        ["", t("Current people")],
        ["leaving", t("Leaving")],
        ["left", t("Has left")],
        ["all", t("All")],
        ["blocked", t("With a blocked card")],
      ]}
      value={query("blocked") ? "blocked" : query("status")}
      onChange={choose}
    />
  );
}

function NoMatch({ filter }: { filter: Query }): JSX.Element {
  if (!Object.values(filter).some(Boolean))
    return (
      <Empty
        icon={Users}
        text={t("Nobody is enrolled yet. Add a person, or import a spreadsheet.")}
      />
    );
  return (
    <Empty text={t("Nothing matches.")}>
      {!filter.status && (
        <Button small onClick={() => setQuery({ status: "all" })}>
          {t("Look among leavers too")}
        </Button>
      )}
    </Empty>
  );
}

export function DirectoryTab(): JSX.Element {
  const filter = {
    q: query("q").trim(),
    department: query("department"),
    group: query("group"),
    blocked: query("blocked"),
    status: query("status"),
  };
  const order = orderOf("name");
  const people = usePages<Person>("/people", { ...filter, ...order });
  const { items = [], total = 0 } = people.data ?? {};
  const selection = selectionOf(filter, total);
  return (
    <Panel title={t("Card holders")} actions={<Actions filter={filter} selection={selection} />}>
      <TappedCard />
      <FieldRow>
        <SearchField />
        <NameFilter label={t("Department")} name="department" route="/departments" />
        <NameFilter label={t("Access group")} name="group" route="/groups" />
        <StatusFilter />
      </FieldRow>
      <ListTable
        from={people}
        order={order}
        empty={<NoMatch filter={filter} />}
        columns={[
          may("POST /people/changes") && tickColumn(selection, items),
          { title: t("Full name"), sort: "name", cell: nameCell },
          { title: t("Staff ID"), sort: "key", cell: (person) => person.key },
          { title: t("Department"), sort: "department", cell: (person) => person.department },
          { title: t("Access groups"), cell: groupsCell },
          { title: t("Card"), kind: "code", cell: cardsCell },
          {
            title: t("Leaving day"),
            sort: "last_day",
            kind: "code",
            cell: (person) => person.last_day,
          },
        ]}
      />
      <SelectionBar selection={selection} total={total} />
    </Panel>
  );
}
