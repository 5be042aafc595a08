// Imports holidays: the file is tried first, and the days that it would add are shown.
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { api, withQuery } from "../../api/client";
import type { HolidayImport as Outcome } from "../../api/schemas";
import { today } from "../../app/session";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { closeDialog, Dialog } from "../../ui/Dialog";
import { FieldRow, SelectField } from "../../ui/fields";
import { useForm } from "../../ui/Form";
import { Notice } from "../../ui/Notice";
import { Loading } from "../../ui/states";
import { Table } from "../../ui/Table";
import { toast } from "../../ui/Toasts";
import { DateOrderField, EncodingField, FileField, useTrial } from "../../ui/upload";
import { HoldsFromField } from "../attendance/holdsFrom";
import { daysText } from "../people/person";
import { dayChoices, dayName } from "./days";
import { WEEKDAYS } from "./week";

const ROUTE = "/holidays/import";

function Preview({ outcome }: { outcome: Outcome }): JSX.Element {
  const { holidays, warnings, unchanged, outside, observances } = outcome;
  return (
    <>
      {warnings.map((warning) => (
        <Notice tone="warn">{warning}</Notice>
      ))}
      <Table
        rows={holidays}
        empty={t("The file has no days to add.")}
        columns={[
          { title: t("Name"), cell: ({ name }) => name },
          { title: t("Date"), cell: ({ from, to }) => daysText(from, to) },
          { title: t("Counts as"), cell: (holiday) => dayName(holiday.counts_as) },
        ]}
      />
      <p class="muted">
        {t(
          "Left out: {unchanged} that the site has, {outside} in the past or after next year, and {observances} that are not days off.",
          { unchanged, outside, observances },
        )}
      </p>
    </>
  );
}

export function HolidayImport(): JSX.Element {
  const [file, setFile] = useState<File>();
  const initial = { from: today(), worked_as: "mon", date_order: "", encoding: "" };
  const form = useForm(initial, async (options) => {
    const { added } = await api.post<Outcome>(withQuery(ROUTE, options), file);
    toast(t("Holidays added: {added}.", { added }));
    closeDialog();
  });
  const route = withQuery(ROUTE, { ...form.values, dry_run: true });
  const latest = useTrial<Outcome>(file, route);
  const trial = latest?.route === route ? latest : undefined;
  const error = trial?.error ?? form.error;
  return (
    <Dialog title={t("Import holidays")} wide>
      <div class="form">
        <FileField
          label={t("Calendar or table")}
          hint={t("An .ics calendar; or Excel or CSV with the columns Name, From, To and Type.")}
          onChange={setFile}
        />
        {file && (
          <>
            <FieldRow>
              <SelectField
                label={t("A make-up day counts as")}
                choices={dayChoices(WEEKDAYS)}
                {...form.field("worked_as")}
              />
              <DateOrderField {...form.field("date_order")} />
              <EncodingField {...form.field("encoding")} />
            </FieldRow>
            <HoldsFromField
              hint={t("The file's earlier days are left out, and their attendance stays as it is.")}
              {...form.field("from")}
            />
            {!trial && <Loading text={t("Reading the file…")} />}
            {trial?.outcome && <Preview outcome={trial.outcome} />}
            {error && <Notice tone="bad">{error.message}</Notice>}
            <div class="form-buttons">
              <Button kind="primary" disabled={!trial?.outcome?.added} onClick={form.submit}>
                {t("Import")}
              </Button>
            </div>
          </>
        )}
      </div>
    </Dialog>
  );
}
