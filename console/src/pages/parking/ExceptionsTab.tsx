import type { JSX } from "preact";

import { api, path, withQuery } from "../../api/client";
import { usePages } from "../../api/resource";
import type { ParkingException } from "../../api/schemas";
import { query } from "../../app/router";
import { money } from "../../format/number";
import { dateTimeOf } from "../../format/time";
import { nameOf, t, type Message } from "../../i18n";
import { moneyColumn, timeColumn } from "../../ui/columns";
import { DialogButton } from "../../ui/DialogButton";
import { FieldRow, TextField } from "../../ui/fields";
import { FormDialog, useForm } from "../../ui/Form";
import { Panel } from "../../ui/layout";
import { Badge } from "../../ui/Notice";
import { PeriodFields, periodFilter } from "../../ui/period";
import { ExportButtons, ListTable } from "../../ui/Table";
import { reasonName } from "../events/names";
import { ChoiceFilter, LotFilter } from "./filters";
import { codeChoices, PARKING_EVENTS } from "./model";
import { StayLink } from "./StayLink";

const ROUTE = "/parking/exceptions";
const KINDS = `manual_open held_open lost_card entered_by_hand closed_by_hand no_entry no_exit
  backed_out tailgate no_card forced passage_unseen stray_record unpaid overpaid length_in_doubt
  cash_without_shift late_takings pass_extended restored barred_plate plate_corrected`.split(/\s+/);

const settlements: Record<string, Message> = {
  ledger: "Settled by payment or waiver",
  record: "Settled by a late record",
  by_hand: "Settled by hand",
};

/** A restore is made while the server is stopped, so its exception is no event's reason. */
const kindName = (kind: string) =>
  kind === "restored" ? t("Shift restored from a backup") : reasonName(kind);

function Settle({ exception: { id, kind, amount } }: { exception: ParkingException }): JSX.Element {
  const form = useForm({ reason: "" }, (body) =>
    api.post(path`/parking/exceptions/${id}/settle`, body),
  );
  return (
    <FormDialog title={kindName(kind)} form={form} action={t("Settle")}>
      {kind === "unpaid" && (
        <p>{t("The {due} that is owed is waived.", { due: money(amount ?? 0) })}</p>
      )}
      <TextField label={t("Reason")} {...form.field("reason")} />
    </FormDialog>
  );
}

function Outcome({ exception }: { exception: ParkingException }): JSX.Element {
  const { settled, settled_how: how, settled_by: who, settled_reason: reason } = exception;
  if (!how)
    return (
      <DialogButton
        small
        needs="POST /parking/exceptions/{exception}/settle"
        dialog={<Settle exception={exception} />}
      >
        {t("Settle")}
      </DialogButton>
    );
  return (
    <>
      <Badge tone="good">{nameOf(settlements, how)}</Badge>
      <div class="muted">{[dateTimeOf(settled), who, reason].filter(Boolean).join(" · ")}</div>
    </>
  );
}

function Subject({ exception: { stay, shift } }: { exception: ParkingException }): JSX.Element {
  if (!shift) return <StayLink id={stay} />;
  return <a href={withQuery("/parking/payments", { shift })}>{t("Shift {id}", { id: shift })}</a>;
}

export function ExceptionsTab(): JSX.Element {
  const filter = { ...periodFilter(), lot: query("lot"), kind: query("kind"), open: query("open") };
  return (
    <Panel title={t("Exceptions")} actions={<ExportButtons route={ROUTE} filter={filter} />}>
      <FieldRow>
        <PeriodFields />
        <LotFilter />
        <ChoiceFilter label={t("Kind")} name="kind" choices={codeChoices(KINDS, kindName)} />
        <ChoiceFilter label={t("Outcome")} name="open" choices={[["1", t("Not settled")]]} />
      </FieldRow>
      <ListTable<ParkingException>
        from={usePages<ParkingException>(ROUTE, filter, PARKING_EVENTS)}
        empty={t("Nothing matches.")}
        columns={[
          timeColumn(t("Time"), (row) => row.time),
          { title: t("Kind"), cell: (row) => kindName(row.kind) },
          { title: t("Place"), cell: (row) => row.lane },
          { title: t("Plate or card"), kind: "code", cell: (row) => row.plate ?? row.card },
          { title: t("Stay"), kind: "code", cell: (row) => <Subject exception={row} /> },
          moneyColumn(t("Amount"), (row) => row.amount),
          { title: t("Operator"), cell: (row) => row.operator },
          { title: t("Reason"), cell: (row) => row.reason },
          { title: t("Outcome"), cell: (row) => <Outcome exception={row} /> },
        ]}
      />
    </Panel>
  );
}
