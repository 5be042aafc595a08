import type { JSX } from "preact";

import { usePages } from "../../api/resource";
import type { AuditEntry } from "../../api/schemas";
import { query } from "../../app/router";
import { t } from "../../i18n";
import { actionsColumn, timeColumn } from "../../ui/columns";
import { Dialog } from "../../ui/Dialog";
import { DialogButton } from "../../ui/DialogButton";
import { FieldRow, inQuery, TextField } from "../../ui/fields";
import { Facts, Panel } from "../../ui/layout";
import { Badge, Notice } from "../../ui/Notice";
import { PeriodFields, periodFilter } from "../../ui/period";
import { ExportButtons, ListTable, Table } from "../../ui/Table";
import { actionName } from "./actions";

const LONGEST_SUMMARY = 120;

function shortened(text: string): string {
  return text.length > LONGEST_SUMMARY ? `${text.slice(0, LONGEST_SUMMARY)}…` : text;
}

function Details({ entry }: { entry: AuditEntry }): JSX.Element {
  return (
    <Dialog title={actionName(entry.action)} wide>
      {entry.failure && <Notice tone="bad">{entry.failure}</Notice>}
      <Facts facts={entry.fields.map(({ caption, value }) => [caption, value || t("nothing")])} />
      <Table
        rows={entry.changes}
        empty={t("No stored value changed.")}
        columns={[
          { title: t("Field"), cell: (change) => change.caption },
          { title: t("Before"), cell: (change) => change.was },
          { title: t("After"), cell: (change) => change.now },
        ]}
      />
    </Dialog>
  );
}

export function AuditTab(): JSX.Element {
  const filter = { ...periodFilter(), who: query("who").trim() };
  return (
    <Panel title={t("Audit trail")} actions={<ExportButtons route="/audit" filter={filter} />}>
      <FieldRow>
        <PeriodFields />
        <TextField label={t("Operator")} type="search" {...inQuery("who")} />
      </FieldRow>
      <ListTable
        from={usePages<AuditEntry>("/audit", filter)}
        empty={t("Nothing matches.")}
        columns={[
          timeColumn(t("Time"), (row: AuditEntry) => row.time),
          { title: t("Operator"), kind: "code", cell: (row) => row.who },
          {
            title: t("Action"),
            cell: (row) => (
              <>
                {actionName(row.action)} {row.failure && <Badge tone="bad">{t("Failed")}</Badge>}
                {row.doubtful_time && <Badge tone="warn">{t("The time is in doubt")}</Badge>}
              </>
            ),
          },
          { title: t("Request"), cell: (row) => shortened(row.summary) },
          actionsColumn((row: AuditEntry) => (
            <DialogButton small dialog={<Details entry={row} />}>
              {t("Details")}
            </DialogButton>
          )),
        ]}
      />
    </Panel>
  );
}
