// The cars inside, and past stays.
import { Plus } from "lucide-preact";
import type { JSX } from "preact";

import { path, withQuery } from "../../api/client";
import { usePages, useResource } from "../../api/resource";
import type { Bill } from "../../api/schemas";
import { query, setQuery } from "../../app/router";
import { may } from "../../app/session";
import { duration } from "../../format/time";
import { t } from "../../i18n";
import { Button, LinkButton } from "../../ui/Button";
import { useNames } from "../../ui/choices";
import { actionsColumn, moneyColumn, timeColumn } from "../../ui/columns";
import { DialogButton } from "../../ui/DialogButton";
import { FieldRow, inQuery, SelectField, TextField } from "../../ui/fields";
import { Panel } from "../../ui/layout";
import { PeriodFields, periodFilter } from "../../ui/period";
import { Loaded } from "../../ui/states";
import { ExportButtons, ListTable, type Column } from "../../ui/Table";
import { BillDoubt, BillFacts, BillSums } from "./Bill";
import { EntryAndExit } from "./Car";
import { LotFilter } from "./filters";
import { carName, isInside, owed, parksAs, PARKING_EVENTS } from "./model";
import { AddStay, CloseStay, ConfirmLength, NotePlate, plateAction } from "./stayDialogs";

/** Fees grow with no event to say so. */
const LIVE = { ...PARKING_EVENTS, everyMs: 30_000 };

function StayActions({ bill }: { bill: Bill }): JSX.Element {
  return (
    <div class="actions">
      {owed(bill) > 0 && may("POST /stays/{stay}/pay") && (
        <LinkButton kind="primary" href={withQuery("/booth", { stay: bill.id })}>
          {t("Take payment")}
        </LinkButton>
      )}
      {bill.doubt && (
        <DialogButton needs="POST /stays/{stay}/confirm" dialog={<ConfirmLength bill={bill} />}>
          {t("Confirm the length")}
        </DialogButton>
      )}
      <DialogButton needs="PATCH /stays/{stay}" dialog={<NotePlate stay={bill} />}>
        {plateAction(bill)}
      </DialogButton>
      {isInside(bill) && (
        <DialogButton needs="POST /stays/{stay}/close" dialog={<CloseStay stay={bill} />}>
          {t("End the stay")}
        </DialogButton>
      )}
      <LinkButton href={withQuery("/parking/payments", { stay: bill.id })}>
        {t("Payments")}
      </LinkButton>
    </div>
  );
}

function StayPanel({ id }: { id: string }): JSX.Element {
  const stay = useResource<Bill>(path`/stays/${id}`, LIVE);
  const back = <Button onClick={() => setQuery({ stay: null })}>{t("Back")}</Button>;
  return (
    <Panel title={stay.data ? carName(stay.data) : t("Stay {id}", { id })} actions={back}>
      <Loaded from={stay}>
        {(bill) => (
          <>
            <EntryAndExit stay={bill} />
            <BillDoubt bill={bill} />
            <BillFacts bill={bill} />
            <BillSums bill={bill} />
            <StayActions bill={bill} />
          </>
        )}
      </Loaded>
    </Panel>
  );
}

function carColumns(past: boolean): (Column<Bill> | false)[] {
  return [
    { title: t("Plate"), kind: "code", cell: (row) => row.plate },
    { title: t("Card"), kind: "code", cell: (row) => row.card },
    {
      title: t("Parks as"),
      cell: (row) => [parksAs(row.kind), row.person].filter(Boolean).join(" · "),
    },
    { title: t("Lot"), cell: (row) => row.lot },
    timeColumn(t("Entered the lot"), (row) => row.entered),
    past && timeColumn(t("Left the lot"), (row) => row.left),
    past && moneyColumn(t("Fee"), (row) => row.fee),
    past && moneyColumn(t("Paid"), (row) => row.paid),
    !past && {
      title: t("Length of stay"),
      cell: (row) => row.entered && duration(row.minutes * 60),
    },
    !past && moneyColumn(t("Due"), (row) => row.due),
    actionsColumn((row) => (
      <Button small onClick={() => setQuery({ stay: row.id })}>
        {t("Details")}
      </Button>
    )),
  ];
}

function Cars(): JSX.Element {
  const past = query("show") === "all";
  const route = past ? "/stays" : "/parking/inside";
  const car = { lot: query("lot"), plate: query("plate").trim(), card: query("card").trim() };
  const filter = { ...car, ...(past && periodFilter()) };
  const lots = useNames("/lots");
  const actions = (
    <>
      <ExportButtons route={route} filter={filter} />
      <DialogButton needs="POST /stays" icon={Plus} dialog={<AddStay lots={lots} />}>
        {t("A car with no entry")}
      </DialogButton>
    </>
  );
  return (
    <Panel title={t("Cars")} actions={actions}>
      <FieldRow>
        <SelectField
          label={t("Show")}
          choices={[
            ["", t("Cars inside")],
            ["all", t("Every stay")],
          ]}
          {...inQuery("show")}
        />
        <LotFilter />
        <TextField label={t("Plate")} type="search" {...inQuery("plate")} />
        <TextField label={t("Card")} type="search" {...inQuery("card")} />
        {past && <PeriodFields />}
      </FieldRow>
      <ListTable
        from={usePages<Bill>(route, filter, LIVE)}
        empty={t("No car matches.")}
        columns={carColumns(past)}
      />
    </Panel>
  );
}

export function CarsTab(): JSX.Element {
  return query("stay") ? <StayPanel id={query("stay")} /> : <Cars />;
}
