// Imports passes: the file is tried first, and only what the preview shows is then done.
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { api, withQuery } from "../../api/client";
import type { PassChange, PassImport as Outcome } from "../../api/schemas";
import { count, money } from "../../format/number";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { useNames } from "../../ui/choices";
import { closeDialog, Dialog } from "../../ui/Dialog";
import { FieldRow, named, SelectField, TextField } from "../../ui/fields";
import { useForm, type FormState } from "../../ui/Form";
import { Figures } from "../../ui/layout";
import { Badge, Notice } from "../../ui/Notice";
import { Loading } from "../../ui/states";
import { Table, type Column } from "../../ui/Table";
import { toast } from "../../ui/Toasts";
import { DateOrderField, EncodingField, FileField, useTrial, type Trial } from "../../ui/upload";
import { Faults, type Fault } from "../roster/Preview";
import { codeChoices, parksAs, PASS_KINDS } from "./model";

const USUAL = {
  kind: "monthly",
  lot: "",
  card_format: "",
  date_order: "",
  encoding: "",
  sheet: "",
};

function Options({ form }: { form: FormState<typeof USUAL> }): JSX.Element {
  const hint = t("Where a row does not say.");
  return (
    <FieldRow>
      <SelectField
        label={t("Parks as")}
        hint={hint}
        choices={codeChoices(PASS_KINDS, parksAs)}
        {...form.field("kind")}
      />
      <SelectField
        label={t("Lot")}
        hint={hint}
        choices={[["", t("All")], ...named(useNames("/lots"))]}
        {...form.field("lot")}
      />
      <DateOrderField {...form.field("date_order")} />
      <SelectField
        label={t("Card numbers")}
        choices={[
          ["", t("Detect")],
          ["decimal", t("Plain decimal")],
          ["hex", t("Hexadecimal")],
        ]}
        {...form.field("card_format")}
      />
      <EncodingField {...form.field("encoding")} />
      <TextField label={t("Sheet")} placeholder={t("Detect")} {...form.field("sheet")} />
    </FieldRow>
  );
}

/** A line may break between plates or dates, but not within one. */
function unbroken(text: string): JSX.Element {
  return (
    <span class="plate-list">
      {text.split(" ").map((word) => (
        <span>{`${word} `}</span>
      ))}
    </span>
  );
}

/** What the pass will have; and before that what it has now, if that differs. */
function changing(title: string, spell: (pass: PassChange["after"]) => string): Column<PassChange> {
  const cell = ({ before, after }: PassChange) =>
    unbroken(
      before && spell(before) !== spell(after)
        ? `${spell(before) || "–"} → ${spell(after) || "–"}`
        : spell(after),
    );
  return { title, cell };
}

function Preview({ outcome }: { outcome: Outcome }): JSX.Element {
  return (
    <>
      <Figures
        figures={[
          { name: t("To add"), value: count(outcome.added) },
          { name: t("To change"), value: count(outcome.changed) },
          { name: t("Unchanged"), value: count(outcome.unchanged) },
        ]}
      />
      {outcome.warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
      <div class="scrolls" tabIndex={0} role="group" aria-label={t("Changes")}>
        <Table
          rows={outcome.changes}
          empty={t("The site already matches this file.")}
          columns={[
            { title: t("Row"), kind: "code", cell: ({ row }) => row },
            {
              title: t("Changes"),
              cell: ({ before }) => (
                <Badge tone={before ? "info" : "good"}>
                  {before ? t("To change") : t("To add")}
                </Badge>
              ),
            },
            changing(t("Plate or card"), (pass) =>
              [...pass.plates, pass.card ?? ""].join(" ").trim(),
            ),
            changing(t("Car's owner"), (pass) => pass.holder ?? pass.person ?? ""),
            changing(t("Parks as"), (pass) => parksAs(pass.kind)),
            changing(t("Last day"), (pass) => pass.to ?? ""),
            changing(t("Monthly fee"), (pass) => money(pass.monthly_fee)),
            changing(t("Spaces"), (pass) => String(pass.spaces)),
          ]}
        />
      </div>
    </>
  );
}

function Verdict({ trial }: { trial: Trial<Outcome> | undefined }): JSX.Element {
  if (trial?.outcome) return <Preview outcome={trial.outcome} />;
  if (!trial?.error) return <Loading text={t("Reading the file…")} />;
  const { faults, fault_count: total = 0 } = trial.error.body as {
    faults?: Fault[];
    fault_count?: number;
  };
  if (faults) return <Faults faults={faults} total={total} />;
  return <Notice tone="bad">{trial.error.message}</Notice>;
}

export function PassImport(): JSX.Element {
  const [file, setFile] = useState<File>();
  const form = useForm(USUAL, async (options) => {
    const { added, changed } = await api.post<Outcome>(withQuery("/passes/import", options), file);
    toast(t("Imported: {added} added, {changed} changed.", { added, changed }));
    closeDialog();
  });
  const route = withQuery("/passes/import", { ...form.values, dry_run: true });
  const latest = useTrial<Outcome>(file, route);
  const trial = latest?.route === route ? latest : undefined;
  const hint = t(
    "Excel or CSV. Columns: Plates, Holder, Phone, Kind, From, To, Monthly fee, Spaces. Put a pass's plates in one cell, or on rows with the same value under Pass. No payment is booked.",
  );
  return (
    <Dialog title={t("Import passes")} wide>
      <div class="form">
        <FileField label={t("File of passes")} hint={hint} onChange={setFile} />
        {file && (
          <>
            <Options form={form} />
            <Verdict trial={trial} />
            {form.error && <Notice tone="bad">{form.error.message}</Notice>}
            <div class="form-buttons">
              <Button kind="primary" disabled={!trial?.outcome} onClick={form.submit}>
                {t("Import")}
              </Button>
            </div>
          </>
        )}
      </div>
    </Dialog>
  );
}
