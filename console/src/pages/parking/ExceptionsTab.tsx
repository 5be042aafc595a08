import type { JSX } from "preact";

import { usePages } from "../../api/resource";
import { query } from "../../app/router";
import { t } from "../../i18n";
import { timeColumn } from "../../ui/columns";
import { FieldRow } from "../../ui/fields";
import { Panel } from "../../ui/layout";
import { PeriodFields, periodFilter } from "../../ui/period";
import { ExportButtons, ListTable } from "../../ui/Table";
import { reasonName } from "../events/names";
import { ChoiceFilter, LotFilter } from "./filters";
import { codeChoices, PARKING_EVENTS } from "./model";
import { StayLink } from "./StayLink";

const ROUTE = "/parking/exceptions";
const KINDS = `manual_open held_open lost_card entered_by_hand closed_by_hand no_entry no_exit
  backed_out tailgate no_card forced passage_unseen stray_record unpaid overpaid`.split(/\s+/);

type Exception = Record<"time" | "kind", string> &
  Record<"lane" | "card" | "plate" | "operator" | "reason", string | null> & {
    stay: number | null;
  };

export function ExceptionsTab(): JSX.Element {
  const filter = { ...periodFilter(), lot: query("lot"), kind: query("kind") };
  return (
    <Panel title={t("Exceptions")} actions={<ExportButtons route={ROUTE} filter={filter} />}>
      <FieldRow>
        <PeriodFields />
        <LotFilter />
        <ChoiceFilter label={t("Kind")} name="kind" choices={codeChoices(KINDS, reasonName)} />
      </FieldRow>
      <ListTable<Exception>
        from={usePages<Exception>(ROUTE, filter, PARKING_EVENTS)}
        empty={t("Nothing matches.")}
        columns={[
          timeColumn(t("Time"), (row) => row.time),
          { title: t("Kind"), cell: (row) => reasonName(row.kind) },
          { title: t("Place"), cell: (row) => row.lane },
          { title: t("Plate or card"), kind: "code", cell: (row) => row.plate ?? row.card },
          { title: t("Stay"), cell: (row) => <StayLink id={row.stay} /> },
          { title: t("Operator"), cell: (row) => row.operator },
          { title: t("Reason"), cell: (row) => row.reason },
        ]}
      />
    </Panel>
  );
}
