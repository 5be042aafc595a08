import type { JSX } from "preact";

import { usePages } from "../../api/resource";
import type { Shift } from "../../api/schemas";
import { account } from "../../app/session";
import { money } from "../../format/number";
import { dateTimeOf } from "../../format/time";
import { t } from "../../i18n";
import { LinkButton } from "../../ui/Button";
import { actionsColumn, moneyColumn, timeColumn } from "../../ui/columns";
import { DialogButton } from "../../ui/DialogButton";
import { FieldRow } from "../../ui/fields";
import { Panel } from "../../ui/layout";
import { Badge } from "../../ui/Notice";
import { PeriodFields, periodFilter } from "../../ui/period";
import { ExportButtons, ListTable } from "../../ui/Table";
import { PARKING_EVENTS } from "./model";
import { CloseShift, ShiftReport } from "./shiftDialogs";

function ShiftActions({ shift }: { shift: Shift }): JSX.Element {
  const mayClose = account.value?.role !== "cashier" || account.value.name === shift.operator;
  return (
    <>
      {!shift.closed && mayClose && (
        <DialogButton
          small
          needs="POST /shifts/{shift}/close"
          dialog={<CloseShift shift={shift} />}
        >
          {t("Close the shift")}
        </DialogButton>
      )}
      <LinkButton small href={`/parking/payments?shift=${shift.id}`}>
        {t("Payments")}
      </LinkButton>
      <DialogButton small needs="GET /shifts/{shift}" dialog={<ShiftReport id={shift.id} />}>
        {t("Details")}
      </DialogButton>
    </>
  );
}

export function ShiftsTab(): JSX.Element {
  const filter = periodFilter();
  return (
    <Panel
      title={t("Cashiers' shifts")}
      actions={<ExportButtons route="/shifts" filter={filter} />}
    >
      <FieldRow>
        <PeriodFields />
      </FieldRow>
      <ListTable<Shift>
        from={usePages<Shift>("/shifts", filter, PARKING_EVENTS)}
        empty={t("Nothing matches.")}
        columns={[
          { title: t("Operator"), cell: (row) => row.operator },
          timeColumn(t("Began"), (row) => row.opened),
          {
            title: t("Ended"),
            kind: "code",
            cell: (row) => dateTimeOf(row.closed) || <Badge tone="info">{t("On duty")}</Badge>,
          },
          moneyColumn(t("WeChat or Alipay"), (row) => row.qr_code),
          moneyColumn(t("Cash taken"), (row) => row.cash),
          moneyColumn(t("Cash for wallets"), (row) => row.wallet_in - row.wallet_out),
          moneyColumn(t("Expected in the drawer"), (row) => row.expected),
          moneyColumn(t("Counted"), (row) => row.counted),
          {
            title: t("Difference"),
            kind: "number",
            cell: ({ difference, late_cash: late }) =>
              difference !== null && (
                <>
                  {late > 0 && <Badge tone="warn">{t("Changed since the count")}</Badge>}{" "}
                  <Badge tone={difference ? "bad" : "good"}>{money(difference)}</Badge>
                </>
              ),
          },
          actionsColumn((row) => <ShiftActions shift={row} />),
        ]}
      />
    </Panel>
  );
}
