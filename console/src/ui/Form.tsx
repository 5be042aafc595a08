// const form = useForm({ name: "" }, (values) => api.post("/groups", values));
// <FormDialog title={t("Add a group")} form={form}>
//   <TextField label={t("Name")} {...form.field("name")} />
// </FormDialog>
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import { asApiError, fieldError, type ApiError } from "../api/client";
import { t } from "../i18n";
import { Button } from "./Button";
import { closeDialog, Dialog, openDialog } from "./Dialog";
import { Notice } from "./Notice";

export interface Binding<T> {
  value: T;
  onChange: (value: T) => void;
  error?: string | undefined;
}

interface Submission {
  busy: boolean;
  error: ApiError | undefined;
  /** Whether a field has taken the error, to show beside itself. */
  errorIsPlaced: () => boolean;
  /** Whether it worked. */
  submit: () => Promise<boolean>;
}

export interface FormState<T> extends Submission {
  values: T;
  set: (changes: Partial<T>) => void;
  /** `apiName` is the server's name for the field, where that differs. */
  field: <K extends keyof T & string>(name: K, apiName?: string) => Binding<T[K]>;
}

function concerns(error: ApiError | undefined, name: string): boolean {
  const field = error?.body.field ?? "";
  return field === name || field.startsWith(`${name}.`) || field.startsWith(`${name}[`);
}

export function useForm<T extends object>(
  initial: T,
  save: (values: T) => Promise<unknown>,
): FormState<T> {
  const [values, setValues] = useState(initial);
  const [error, setError] = useState<ApiError>();
  const [busy, setBusy] = useState(false);
  const running = useRef(false);
  const bound = new Set<string>();
  const set = (changes: Partial<T>) => setValues((old) => ({ ...old, ...changes }));

  function field<K extends keyof T & string>(name: K, apiName: string = name): Binding<T[K]> {
    bound.add(apiName);
    return {
      value: values[name],
      onChange: (value) => {
        setValues((old) => ({ ...old, [name]: value }));
        setError((old) => (concerns(old, apiName) ? undefined : old));
      },
      error: concerns(error, apiName) ? error?.message : undefined,
    };
  }

  async function submit(): Promise<boolean> {
    if (running.current) return false;
    setBusy((running.current = true));
    setError(undefined);
    try {
      await save(values);
      return true;
    } catch (fault) {
      setError(asApiError(fault));
      return false;
    } finally {
      setBusy((running.current = false));
    }
  }

  const errorIsPlaced = () => [...bound].some((name) => concerns(error, name));
  return { values, set, field, busy, error, errorIsPlaced, submit };
}

/** Gives the values back, unless one of the named fields is empty. */
export function needs<K extends string, T extends Record<K, string>>(values: T, ...names: K[]): T {
  const missing = names.find((name) => !values[name].trim());
  if (missing) throw fieldError(missing, t("Fill this in."));
  return values;
}

/** Rendered after the fields, by when each has had its chance to take the error. */
function UnplacedError({ form }: { form: Submission }): JSX.Element | null {
  if (!form.error || form.errorIsPlaced()) return null;
  return <Notice tone="bad">{form.error.message}</Notice>;
}

interface FormProps {
  form: Submission;
  /** The submit button's text: "Save" unless given. */
  action?: ComponentChildren;
  danger?: boolean;
  /** More buttons, beside it. */
  buttons?: ComponentChildren;
  onDone?: () => void;
  children?: ComponentChildren;
}

export function Form({ form, action, danger, buttons, onDone, children }: FormProps): JSX.Element {
  const ref = useRef<HTMLFormElement>(null);
  useEffect(() => {
    if (form.error) ref.current?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
  }, [form.error]);
  const submit = (event: Event) => {
    event.preventDefault();
    void form.submit().then((worked) => worked && onDone?.());
  };
  return (
    <form ref={ref} class="form" noValidate onSubmit={submit}>
      {children}
      <UnplacedError form={form} />
      <div class="form-buttons">
        {buttons}
        <Button submit kind={danger ? "danger" : "primary"} busy={form.busy}>
          {action ?? t("Save")}
        </Button>
      </div>
    </form>
  );
}

/** A form in a dialog, which closes once the form has been saved. `onDone` is called after that. */
export function FormDialog(props: FormProps & { title: string; wide?: boolean }): JSX.Element {
  const done = () => {
    closeDialog();
    props.onDone?.();
  };
  const buttons = (
    <>
      {props.buttons}
      <Button onClick={closeDialog}>{t("Cancel")}</Button>
    </>
  );
  return (
    <Dialog title={props.title} wide={props.wide}>
      <Form {...props} buttons={buttons} onDone={done} />
    </Dialog>
  );
}

interface Question {
  title: string;
  consequence: string;
  action: string;
  run: () => Promise<unknown>;
}

function Confirmation({ title, consequence, action, run }: Question): JSX.Element {
  return (
    <FormDialog title={title} form={useForm({}, run)} action={action} danger>
      <p>{consequence}</p>
    </FormDialog>
  );
}

/** Asks before something that is hard to undo. */
export function confirmFirst(question: Question): void {
  openDialog(<Confirmation {...question} />);
}
