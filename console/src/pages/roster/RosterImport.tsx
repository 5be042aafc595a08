// Imports a roster: the file is tried first, and only what the preview shows is then done.
import { Download } from "lucide-preact";
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { API, api, withQuery } from "../../api/client";
import type { RosterImport as Outcome } from "../../api/schemas";
import { t } from "../../i18n";
import { Button, LinkButton } from "../../ui/Button";
import { CheckField, FieldRow, SelectField, TextField } from "../../ui/fields";
import { useForm, type FormState } from "../../ui/Form";
import { Notice } from "../../ui/Notice";
import { Loading } from "../../ui/states";
import { toast } from "../../ui/Toasts";
import { DateOrderField, EncodingField, FileField, useTrial, type Trial } from "../../ui/upload";
import { HoldsFromField } from "../attendance/holdsFrom";
import { Columns, type Mapping } from "./Columns";
import { Faults, Preview, type Fault } from "./Preview";

const USUAL = {
  replace: false,
  card_format: "",
  date_order: "",
  encoding: "",
  sheet: "",
  holds_from: "",
};

/** How the file was read. A refusal says this too, if it got as far as the header. */
/** How the file was read. A refusal may say so too. */
type Reading = Partial<Pick<Outcome, "columns" | "encoding" | "encoding_guessed">>;

function routeFor(options: typeof USUAL, mapping: Mapping, dryRun: boolean): string {
  const route = withQuery("/roster", { ...options, dry_run: dryRun });
  const choices = Object.entries(mapping).map(([at, meaning]) => ["column", `#${at}=${meaning}`]);
  const query = new URLSearchParams(choices).toString();
  return query ? `${route}${route.includes("?") ? "&" : "?"}${query}` : route;
}

interface OptionsProps {
  form: FormState<typeof USUAL>;
  onSheet: () => void;
}

function Options({ form, onSheet }: OptionsProps): JSX.Element {
  const sheet = form.field("sheet");
  const detect = ["", t("Detect")] as const;
  return (
    <FieldRow>
      <SelectField
        label={t("Card numbers")}
        choices={[
          detect,
          ["decimal", t("Plain decimal")],
          ["hex", t("Hexadecimal")],
          ["uid", t("UID bytes, as at the card desk")],
          ["uid-little", t("UID bytes, low end first")],
          ["uid-big", t("UID bytes, high end first")],
        ]}
        {...form.field("card_format")}
      />
      <DateOrderField {...form.field("date_order")} />
      <EncodingField {...form.field("encoding")} />
      <TextField
        label={t("Sheet")}
        placeholder={t("Detect")}
        {...sheet}
        onChange={(name) => {
          sheet.onChange(name);
          onSheet();
        }}
      />
    </FieldRow>
  );
}

function Verdict({ trial }: { trial: Trial<Outcome> | undefined }): JSX.Element {
  if (trial?.outcome) return <Preview outcome={trial.outcome} />;
  if (!trial?.error) return <Loading text={t("Reading the file…")} />;
  const { faults = [], fault_count: total = 0 } = trial.error.body as {
    faults?: Fault[];
    fault_count?: number;
  };
  if (!faults.length && trial.error.body.field === "column")
    return <Notice tone="warn">{t("Say above which column holds the card numbers.")}</Notice>;
  return faults.length ? (
    <Faults faults={faults} total={total} />
  ) : (
    <Notice tone="bad">{trial.error.message}</Notice>
  );
}

function Template(): JSX.Element {
  return (
    <div>
      <LinkButton download icon={Download} href={`${API}/roster/template?format=xlsx`}>
        {t("Download a template with this site's doors")}
      </LinkButton>
    </div>
  );
}

export function RosterImport({ onDone }: { onDone: () => void }): JSX.Element {
  const [file, setFile] = useState<File>();
  const [mapping, setMapping] = useState<Mapping>({});
  const form = useForm(USUAL, async (options) => {
    const { added, changed } = await api.post<Outcome>(routeFor(options, mapping, false), file);
    toast(t("Imported: {added} added, {changed} changed.", { added, changed }));
    onDone();
  });
  const route = routeFor(form.values, mapping, true);
  const latest = useTrial<Outcome>(file, route);
  const trial = latest?.route === route ? latest : undefined;
  // The columns stay while a new choice is tried, so that the keyboard keeps its place.
  const reading = (latest?.outcome ?? latest?.error?.body ?? {}) as Reading;
  const hint = t(
    "Excel or CSV, a card a row. Columns: Card, Name, ID, Department, PIN, From, To, Groups, and doors' names.",
  );
  const choose = (chosen: File | undefined) => {
    setFile(chosen);
    setMapping({});
  };
  return (
    <div class="form">
      <FileField label={t("Roster file")} hint={hint} onChange={choose} />
      {!file && <Template />}
      {file && (
        <>
          <Options form={form} onSheet={() => setMapping({})} />
          {reading.encoding_guessed && (
            <p class="muted">
              {t("The file does not name its encoding. It was read as {encoding}.", {
                encoding: reading.encoding ?? "",
              })}
            </p>
          )}
          {reading.columns && (
            <Columns columns={reading.columns} mapping={mapping} onChange={setMapping} />
          )}
          <CheckField
            label={t("Also remove the cards that the file does not list")}
            {...form.field("replace")}
          />
          {(Boolean(latest?.outcome?.changed) || form.values.holds_from) && (
            <HoldsFromField
              hint={t("For attendance, if the file changes departments. Empty is today.")}
              {...form.field("holds_from")}
            />
          )}
          <Verdict trial={trial} />
          {form.error && <Notice tone="bad">{form.error.message}</Notice>}
          <div class="form-buttons">
            <Button
              kind={trial?.outcome?.removed ? "danger" : "primary"}
              disabled={!trial?.outcome}
              onClick={form.submit}
            >
              {t("Import")}
            </Button>
          </div>
        </>
      )}
    </div>
  );
}
