// Imports a roster: the file is tried first, and only what the preview shows is then done.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import { api, asApiError, request, withQuery, type ApiError } from "../../api/client";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { CheckField, Field, FieldRow, named, SelectField, TextField } from "../../ui/fields";
import { useForm, type FormState } from "../../ui/Form";
import { Notice } from "../../ui/Notice";
import { Loading } from "../../ui/states";
import { toast } from "../../ui/Toasts";
import { Faults, Preview, type Fault, type Outcome } from "./Preview";

const USUAL = { replace: false, card_format: "", date_order: "", encoding: "", sheet: "" };
const ENCODINGS = [
  "utf-8",
  "gb18030",
  "big5",
  "shift_jis",
  "euc-kr",
  "windows-1250",
  "windows-1251",
  "windows-1252",
];

interface Trial {
  route: string;
  file: File;
  outcome?: Outcome;
  error?: ApiError;
}

/** Undefined until the answer for this very file and these options has come. */
function useTrial(file: File | undefined, route: string): Trial | undefined {
  const [trial, setTrial] = useState<Trial>();
  useEffect(() => {
    let wanted = true;
    if (file)
      request<Outcome>("POST", route, file).then(
        (outcome) => wanted && setTrial({ route, file, outcome }),
        (error: unknown) => wanted && setTrial({ route, file, error: asApiError(error) }),
      );
    return () => (wanted = false);
  }, [file, route]);
  return trial?.route === route && trial.file === file ? trial : undefined;
}

function Options({ form }: { form: FormState<typeof USUAL> }): JSX.Element {
  const detect = ["", t("Detect")] as const;
  return (
    <FieldRow>
      <SelectField
        label={t("Card numbers")}
        choices={[detect, ["decimal", t("Plain decimal")], ["hex", t("Hexadecimal")]]}
        {...form.field("card_format")}
      />
      <SelectField
        label={t("Order of dates")}
        choices={[
          detect,
          ["dmy", t("Day, month, year")],
          ["mdy", t("Month, day, year")],
          ["ymd", t("Year, month, day")],
        ]}
        {...form.field("date_order")}
      />
      <SelectField
        label={t("Encoding")}
        choices={[detect, ...named(ENCODINGS)]}
        {...form.field("encoding")}
      />
      <TextField label={t("Sheet")} placeholder={t("Detect")} {...form.field("sheet")} />
    </FieldRow>
  );
}

function Verdict({ trial }: { trial: Trial | undefined }): JSX.Element {
  if (trial?.outcome) return <Preview outcome={trial.outcome} />;
  if (!trial?.error) return <Loading text={t("Reading the file…")} />;
  const { faults = [], fault_count: total = 0 } = trial.error.body as {
    faults?: Fault[];
    fault_count?: number;
  };
  return faults.length ? (
    <Faults faults={faults} total={total} />
  ) : (
    <Notice tone="bad">{trial.error.message}</Notice>
  );
}

export function RosterImport({ onDone }: { onDone: () => void }): JSX.Element {
  const [file, setFile] = useState<File>();
  const form = useForm(USUAL, async (options) => {
    const { added, changed } = await api.post<Outcome>(withQuery("/roster", options), file);
    toast(t("Imported: {added} added, {changed} changed.", { added, changed }));
    onDone();
  });
  const trial = useTrial(file, withQuery("/roster", { ...form.values, dry_run: true }));
  const hint = t(
    "Excel or CSV, a card a row. Columns: Card, Name, ID, Department, PIN, From, To, Groups, and doors' names.",
  );
  const choose = (input: HTMLInputElement) => setFile(input.files?.[0]);
  return (
    <div class="form">
      <Field label={t("Roster file")} hint={hint}>
        {(wiring) => (
          // Emptied first, so that choosing the same file again after mending it counts as a change.
          <input
            {...wiring}
            type="file"
            onClick={(event) => (event.currentTarget.value = "")}
            onChange={(event) => choose(event.currentTarget)}
          />
        )}
      </Field>
      {file && (
        <>
          <Options form={form} />
          <CheckField
            label={t("Also remove the cards that the file does not list")}
            {...form.field("replace")}
          />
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
