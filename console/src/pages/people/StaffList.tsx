// Selects the people on a list of staff IDs, which is pasted or comes as a file.
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";

import { withQuery } from "../../api/client";
import type { ListedPeople } from "../../api/schemas";
import { count } from "../../format/number";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { closeDialog, Dialog } from "../../ui/Dialog";
import { Field, TextField } from "../../ui/fields";
import { Notice } from "../../ui/Notice";
import { EncodingField, FileField, useTrial } from "../../ui/upload";

function Ids({ title, ids }: { title: string; ids: string[] }): JSX.Element | null {
  if (ids.length === 0) return null;
  return (
    <Notice tone="warn">
      <strong>{title}</strong>
      <p class="id-list" tabIndex={0}>
        {ids.join(", ")}
      </p>
    </Notice>
  );
}

/** `needed` are the fields that the server has asked for. Each stays once it has a value. */
function useReading(): [Record<string, string>, (needed?: string) => JSX.Element] {
  const [reading, setReading] = useState({ column: "", sheet: "", encoding: "" });
  const bind = (name: keyof typeof reading) => ({
    value: reading[name],
    onChange: (value: string) => setReading({ ...reading, [name]: value }),
  });
  const fields = (needed?: string) => {
    const shows = (name: keyof typeof reading) => needed === name || reading[name] !== "";
    return (
      <>
        {shows("column") && <TextField label={t("Column")} {...bind("column")} />}
        {shows("sheet") && <TextField label={t("Sheet")} {...bind("sheet")} />}
        {shows("encoding") && <EncodingField {...bind("encoding")} />}
      </>
    );
  };
  return [reading, fields];
}

export function StaffList({ onChoose }: { onChoose: (ids: number[]) => void }): JSX.Element {
  const [text, setText] = useState("");
  const [upload, setUpload] = useState<File>();
  const [reading, readingFields] = useReading();
  // The mark says that the text is UTF-8, which a few characters alone might not show.
  const pasted = useMemo(() => (text.trim() ? new File(["\uFEFF", text], "") : undefined), [text]);
  const route = withQuery("/people/listed", reading);
  const trial = useTrial<ListedPeople>(pasted ?? upload, route);
  const found = trial?.route === route ? trial.outcome : undefined;
  const chooseFile = (file: File | undefined) => {
    setText("");
    setUpload(file);
  };
  const choose = () => {
    onChoose(found?.people ?? []);
    closeDialog();
  };
  return (
    <Dialog title={t("Select by staff IDs")}>
      <div class="form">
        <Field label={t("Staff IDs")} hint={t("One on each line, or with commas between them.")}>
          {(wiring) => (
            <textarea
              {...wiring}
              rows={6}
              value={text}
              onInput={(event) => setText(event.currentTarget.value)}
            />
          )}
        </Field>
        <FileField
          label={t("Or a file")}
          hint={t("Text, or a spreadsheet with a column of staff IDs.")}
          onChange={chooseFile}
        />
        {trial?.error && <Notice tone="bad">{trial.error.message}</Notice>}
        {readingFields(trial?.error?.body.field)}
        {found && (
          <>
            <Ids
              title={t("Nobody has these IDs: {count}", { count: count(found.unknown.length) })}
              ids={found.unknown}
            />
            <Ids
              title={t("Passed over, as they have left: {count}", {
                count: count(found.left.length),
              })}
              ids={found.left}
            />
          </>
        )}
        <div class="form-buttons">
          <Button onClick={closeDialog}>{t("Cancel")}</Button>
          <Button kind="primary" disabled={!found?.people.length} onClick={choose}>
            {t("Select the {count} found", { count: count(found?.people.length ?? 0) })}
          </Button>
        </div>
      </div>
    </Dialog>
  );
}
