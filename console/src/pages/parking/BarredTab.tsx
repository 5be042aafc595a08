import type { JSX } from "preact";

import { api, path } from "../../api/client";
import { usePages } from "../../api/resource";
import type { BarredPlate } from "../../api/schemas";
import { query } from "../../app/router";
import { may } from "../../app/session";
import { t } from "../../i18n";
import { actionsColumn, timeColumn } from "../../ui/columns";
import { AddButton, RemoveButton } from "../../ui/editing";
import { FieldRow, inQuery, TextField } from "../../ui/fields";
import { FormDialog, needs, useForm } from "../../ui/Form";
import { Panel } from "../../ui/layout";
import { ExportButtons, ListTable } from "../../ui/Table";

function BarPlate(): JSX.Element {
  const form = useForm({ plate: "", reason: "" }, (values) =>
    api.post("/barred-plates", needs(values, "plate", "reason")),
  );
  return (
    <FormDialog title={t("Bar a plate")} form={form} action={t("Bar it")} danger>
      <p>{t("No camera admits it, whatever pass it has. A car that is inside can still leave.")}</p>
      <TextField label={t("Plate")} {...form.field("plate")} />
      <TextField label={t("Reason")} {...form.field("reason")} />
    </FormDialog>
  );
}

export function BarredTab(): JSX.Element {
  const filter = { plate: query("plate").trim() };
  const actions = (
    <>
      <ExportButtons route="/barred-plates" filter={filter} />
      <AddButton needs="POST /barred-plates" dialog={<BarPlate />}>
        {t("Bar a plate")}
      </AddButton>
    </>
  );
  const remove = ({ plate }: BarredPlate) => (
    <RemoveButton
      small
      route={path`/barred-plates/${plate}`}
      name={plate}
      consequence={t("The car will be admitted again.")}
    />
  );
  return (
    <Panel title={t("Barred plates")} actions={actions}>
      <FieldRow>
        <TextField label={t("Plate")} type="search" {...inQuery("plate")} />
      </FieldRow>
      <ListTable<BarredPlate>
        from={usePages<BarredPlate>("/barred-plates", filter)}
        empty={filter.plate ? t("Nothing matches.") : t("No plate is barred.")}
        columns={[
          { title: t("Plate"), kind: "code", cell: (row) => row.plate },
          { title: t("Reason"), cell: (row) => row.reason },
          { title: t("Operator"), cell: (row) => row.operator },
          timeColumn(t("Time"), (row) => row.time),
          may("DELETE /barred-plates/{plate}") && actionsColumn(remove),
        ]}
      />
    </Panel>
  );
}
