// Labelled inputs. Each takes a Binding: from a form, or from inQuery for a filter.
import type { ComponentChildren, InputHTMLAttributes, JSX } from "preact";
import { useId, useState } from "preact/hooks";

import { query, setQuery } from "../app/router";
import { parseMoney, plainMoney } from "../format/number";
import { t } from "../i18n";
import type { Binding } from "./Form";

/** A value that lives in the address, so that the page can be bookmarked with it. */
export function inQuery(name: string, usual = ""): Binding<string> {
  return { value: query(name) || usual, onChange: (value) => setQuery({ [name]: value }) };
}

interface Labelled extends Pick<Binding<unknown>, "caption"> {
  label: string;
  hint?: string | undefined;
  error?: string | undefined;
  disabled?: boolean;
}

type Wiring = Pick<InputHTMLAttributes, "id" | "disabled" | "aria-invalid" | "aria-describedby">;

function Remark({ id, hint, error }: Omit<Labelled, "label"> & { id: string }): JSX.Element | null {
  if (!error && !hint) return null;
  return (
    <p id={id} class={error ? "field-error" : "field-hint"} role={error ? "alert" : undefined}>
      {error ?? hint}
    </p>
  );
}

function useWiring(props: Labelled): [Wiring & { id: string }, JSX.Element] {
  const { label, hint, error, disabled, caption } = props;
  caption?.(label);
  const id = useId();
  const describedBy = (error ?? hint) ? `${id}-remark` : undefined;
  return [
    { id, disabled, "aria-invalid": Boolean(error), "aria-describedby": describedBy },
    <Remark id={`${id}-remark`} hint={hint} error={error} />,
  ];
}

/** The label, hint and error around any control. */
export function Field(
  props: Labelled & { children: (wiring: Wiring) => JSX.Element },
): JSX.Element {
  const [wiring, remark] = useWiring(props);
  return (
    <div class="field">
      <label for={wiring.id}>{props.label}</label>
      {props.children(wiring)}
      {remark}
    </div>
  );
}

interface TextProps extends Labelled, Binding<string> {
  type?: "text" | "password" | "search" | "date" | "time" | "month" | "datetime-local";
  placeholder?: string;
  autocomplete?: string;
  inputMode?: "numeric" | "decimal" | "tel";
}

export function TextField(props: TextProps): JSX.Element {
  const { type = "text", value, placeholder, autocomplete = "off", inputMode, onChange } = props;
  const input = { type, value, placeholder, autocomplete, inputMode };
  return (
    <Field {...props}>
      {(wiring) => (
        <input {...wiring} {...input} onInput={(event) => onChange(event.currentTarget.value)} />
      )}
    </Field>
  );
}

interface NumericProps extends Labelled, Binding<number | null> {
  placeholder?: string;
}

interface Spelling {
  parse: (text: string) => number | null;
  format: (value: number) => string;
  fault: string;
}

/** Empty is null. What is no number is NaN, which `request` refuses to send. */
function NumericField({ parse, format, fault, ...props }: NumericProps & Spelling): JSX.Element {
  const [typed, setTyped] = useState("");
  const read = (text: string) => (text.trim() ? (parse(text) ?? NaN) : null);
  props.caption?.(props.label, (value) => (typeof value === "number" ? format(value) : undefined));
  const shown = props.value === null ? "" : format(props.value);
  const change = (text: string) => {
    setTyped(text);
    props.onChange(read(text));
  };
  return (
    <TextField
      {...props}
      inputMode="decimal"
      value={Object.is(read(typed), props.value) ? typed : shown}
      onChange={change}
      error={Number.isNaN(props.value) ? fault : props.error}
    />
  );
}

function parseNumber(text: string): number | null {
  const value = Number(text.normalize("NFKC"));
  return Number.isFinite(value) ? value : null;
}

export function NumberField(props: NumericProps): JSX.Element {
  const fault = t("Enter a number.");
  return <NumericField {...props} parse={parseNumber} format={String} fault={fault} />;
}

/** Its value is in minor units. */
export function MoneyField(props: NumericProps): JSX.Element {
  const fault = t("Enter an amount, such as {example}.", { example: plainMoney(1250) });
  return <NumericField {...props} parse={parseMoney} format={plainMoney} fault={fault} />;
}

/** A list of short texts, one on each line. */
export function LinesField(props: Labelled & Binding<string[]>): JSX.Element {
  const [typed, setTyped] = useState("");
  const read = (text: string) => text.split("\n").flatMap((line) => line.trim() || []);
  const given = props.value.join("\n");
  const shown = read(typed).join("\n") === given ? typed : given;
  const change = (text: string) => {
    setTyped(text);
    props.onChange(read(text));
  };
  return (
    <Field {...props}>
      {(wiring) => (
        <textarea
          {...wiring}
          rows={4}
          value={shown}
          onInput={(event) => change(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

export type Choices<T> = readonly (readonly [value: T, label: string])[];

/** Choices that are their own labels, such as names. */
export const named = (names: string[]): Choices<string> => names.map((name) => [name, name]);

function captionChoices<T>({ label, caption, choices }: Labelled & { choices: Choices<T> }): void {
  caption?.(label, (value) => choices.find(([choice]) => choice === value)?.[1]);
}

export function SelectField<T extends string | number | null>(
  props: Labelled & Binding<T> & { choices: Choices<NoInfer<T>> },
): JSX.Element {
  captionChoices(props);
  const choose = (index: number) => {
    const choice = props.choices[index];
    if (choice) props.onChange(choice[0]);
  };
  return (
    <Field {...props}>
      {(wiring) => (
        <select
          {...wiring}
          value={String(props.value)}
          onChange={(event) => choose(event.currentTarget.selectedIndex)}
        >
          {props.choices.map(([value, label]) => (
            <option key={value} value={String(value)}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function CheckField(props: Labelled & Binding<boolean>): JSX.Element {
  const [wiring, remark] = useWiring(props);
  return (
    <div class="field check">
      <input
        {...wiring}
        type="checkbox"
        checked={props.value}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      <label for={wiring.id}>{props.label}</label>
      {remark}
    </div>
  );
}

/** Fields under one heading, with one error between them. */
export function FieldGroup(props: Labelled & { children: ComponentChildren }): JSX.Element {
  const [wiring, remark] = useWiring(props);
  return (
    <fieldset aria-describedby={wiring["aria-describedby"]} disabled={props.disabled}>
      <legend>{props.label}</legend>
      {props.children}
      {remark}
    </fieldset>
  );
}

/** Any number of the choices. */
export function CheckList<T>(
  props: Labelled & Binding<T[]> & { choices: Choices<NoInfer<T>> },
): JSX.Element {
  const { value: chosen, onChange } = props;
  captionChoices(props);
  const toggle = (value: T) => (on: boolean) =>
    onChange(on ? [...chosen, value] : chosen.filter((other) => other !== value));
  return (
    <FieldGroup {...props}>
      <div class="check-list">
        {props.choices.map(([value, label]) => (
          <CheckField
            key={value}
            label={label}
            value={chosen.includes(value)}
            onChange={toggle(value)}
          />
        ))}
      </div>
    </FieldGroup>
  );
}

/** Fields side by side, as many as fit. */
export function FieldRow({ children }: { children: ComponentChildren }): JSX.Element {
  return <div class="field-row">{children}</div>;
}
