// The fields that people, cards and visitors' passes have in common.
import type { JSX } from "preact";
import { useId } from "preact/hooks";

import { t } from "../../i18n";
import { useNames } from "../../ui/choices";
import { CheckList, Field, named, TextField } from "../../ui/fields";
import type { Binding } from "../../ui/Form";

export function GroupsField({
  hint,
  ...binding
}: Binding<string[]> & { hint?: string }): JSX.Element {
  const groups = useNames("/groups");
  return (
    <CheckList
      label={t("Access groups")}
      hint={groups.length ? hint : t("There are no access groups yet.")}
      choices={named(groups)}
      {...binding}
    />
  );
}

/** It suggests the known departments, and takes a new one too. */
export function DepartmentField(props: Binding<string>): JSX.Element {
  const { value, onChange, error, caption } = props;
  const list = useId();
  const departments = useNames("/departments");
  return (
    <Field label={t("Department")} error={error} caption={caption}>
      {(wiring) => (
        <>
          <input
            {...wiring}
            list={list}
            autocomplete="off"
            value={value}
            onInput={(event) => onChange(event.currentTarget.value)}
          />
          <datalist id={list}>
            {departments.map((name) => (
              <option key={name} value={name} />
            ))}
          </datalist>
        </>
      )}
    </Field>
  );
}

export function PinField({ isSet, ...field }: Binding<string> & { isSet?: boolean }): JSX.Element {
  return (
    <TextField
      label={isSet ? t("New PIN") : t("Keypad PIN")}
      hint={isSet ? t("Leave it empty to keep the old one.") : t("Optional. Up to six digits.")}
      type="password"
      autocomplete="new-password"
      inputMode="numeric"
      {...field}
    />
  );
}

/** The API clears a field with null, where a form holds empty text. */
export function blanksAsNull(values: object): Record<string, unknown> {
  const entries = Object.entries(values) as [string, unknown][];
  return Object.fromEntries(entries.map(([name, value]) => [name, value === "" ? null : value]));
}
