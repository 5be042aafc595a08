import { Upload } from "lucide-preact";
import type { JSX } from "preact";

import { usePages } from "../../api/resource";
import type { Pass } from "../../api/schemas";
import { query, setQuery } from "../../app/router";
import { may } from "../../app/session";
import { t } from "../../i18n";
import { actionsColumn } from "../../ui/columns";
import { DialogButton } from "../../ui/DialogButton";
import { AddButton, RemoveButton } from "../../ui/editing";
import { FieldRow, inQuery, TextField } from "../../ui/fields";
import { Panel } from "../../ui/layout";
import { Badge } from "../../ui/Notice";
import { PersonField } from "../../ui/PersonField";
import { orderOf } from "../../ui/sorting";
import { ExportButtons, ListTable } from "../../ui/Table";
import { EraseDialog } from "../people/Erase";
import { ChoiceFilter, LotFilter } from "./filters";
import { codeChoices, parksAs, PARKING_EVENTS, PASS_KINDS, passName, passRoute } from "./model";
import { PassForm, Renew } from "./passDialogs";
import { PassImport } from "./PassImport";

const SOON_DAYS = 7;

function Standing({ pass: { blocked, days_left: days } }: { pass: Pass }): JSX.Element | null {
  if (blocked) return <Badge tone="bad">{t("Blocked")}</Badge>;
  if (days === null) return null;
  if (days <= 0) return <Badge tone="bad">{t("Lapsed")}</Badge>;
  return (
    <Badge tone={days <= SOON_DAYS ? "warn" : "plain"}>{t("Days left: {days}", { days })}</Badge>
  );
}

function Plates({ pass: { plates, plate } }: { pass: Pass }): JSX.Element {
  if (!plates.length && plate) return <span class="muted">{t("{plate} (a note)", { plate })}</span>;
  return (
    <span class="plate-list">
      {plates.map((each) => (
        <span key={each}>{each}</span>
      ))}
    </span>
  );
}

function Holder({ pass }: { pass: Pass }): JSX.Element {
  const name = pass.holder ?? pass.person;
  return (
    <>
      {pass.person_id ? <a href={`/people/${pass.person_id}`}>{name}</a> : name}
      {pass.phone && <div class="muted">{pass.phone}</div>}
    </>
  );
}

/** For somebody who is known only from a pass. A card's holder is erased on their own page. */
function EraseHolder({ pass }: { pass: Pass }): JSX.Element | null {
  const name = pass.holder ?? pass.phone;
  if (pass.card || !name) return null;
  const effect = t(
    "Their name and phone number go from every record, the audit trail too. The pass, its plates and its payments stay.",
  );
  const dialog = <EraseDialog route={`${passRoute(pass)}/erase`} name={name} effect={effect} />;
  return (
    <DialogButton small needs="POST /passes/{card}/erase" dialog={dialog}>
      {t("Erase")}
    </DialogButton>
  );
}

function PassActions({ pass }: { pass: Pass }): JSX.Element {
  return (
    <>
      {pass.kind === "monthly" && (
        <DialogButton small needs="POST /passes/{card}/renew" dialog={<Renew pass={pass} />}>
          {t("Renew")}
        </DialogButton>
      )}
      <DialogButton small needs="PATCH /passes/{card}" dialog={<PassForm pass={pass} />}>
        {t("Edit")}
      </DialogButton>
      <EraseHolder pass={pass} />
      {may("DELETE /passes/{card}") && (
        <RemoveButton
          small
          route={passRoute(pass)}
          name={passName(pass)}
          seen={{ person_id: pass.person_id, kind: pass.kind, to: pass.to, plates: pass.plates }}
          consequence={t(
            "Its card and plates no longer have a pass. A car that is inside can still leave.",
          )}
        />
      )}
    </>
  );
}

export function PassesTab(): JSX.Element {
  const names = ["lot", "kind", "search", "person", "ending_within"];
  const filter = Object.fromEntries(names.map((name) => [name, query(name).trim()]));
  const order = orderOf("card");
  const actions = (
    <>
      <ExportButtons route="/passes" filter={{ ...filter, ...order }} />
      <DialogButton needs="POST /passes/import" icon={Upload} dialog={<PassImport />}>
        {t("Import")}
      </DialogButton>
      <AddButton needs="POST /passes" dialog={<PassForm />}>
        {t("Add a pass")}
      </AddButton>
    </>
  );
  return (
    <Panel title={t("Passes")} actions={actions}>
      <FieldRow>
        <LotFilter />
        <ChoiceFilter
          label={t("Parks as")}
          name="kind"
          choices={codeChoices(PASS_KINDS, parksAs)}
        />
        <ChoiceFilter
          label={t("Expires")}
          name="ending_within"
          choices={codeChoices(["7", "30"], (days) => t("Within {days} days", { days }))}
        />
        <TextField label={t("Plate, name or card")} type="search" {...inQuery("search")} />
        <PersonField
          label={t("Person")}
          value={Number(query("person")) || null}
          onChange={(person) => setQuery({ person })}
        />
      </FieldRow>
      <ListTable<Pass>
        from={usePages<Pass>("/passes", { ...filter, ...order }, PARKING_EVENTS)}
        order={order}
        empty={t("No pass matches. A pass lets a plate or somebody's card park.")}
        columns={[
          { title: t("Plates"), cell: (pass) => <Plates pass={pass} /> },
          { title: t("Card"), sort: "card", kind: "code", cell: (pass) => pass.card },
          { title: t("Car's owner"), sort: "holder", cell: (pass) => <Holder pass={pass} /> },
          { title: t("Parks as"), cell: (pass) => parksAs(pass.kind) },
          { title: t("Lot"), cell: (pass) => pass.lot ?? t("All") },
          {
            title: t("Spaces in use"),
            kind: "code",
            cell: (pass) => `${pass.inside} / ${pass.spaces}`,
          },
          { title: t("Last day"), sort: "to", kind: "code", cell: (pass) => pass.to },
          { title: t("Condition"), cell: (pass) => <Standing pass={pass} /> },
          actionsColumn((pass) => <PassActions pass={pass} />),
        ]}
      />
    </Panel>
  );
}
