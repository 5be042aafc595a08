// const form = useForm({ name: "" }, (values) => api.post("/groups", values));
// <FormDialog title={t("Add a group")} form={form}>
//   <TextField label={t("Name")} {...form.field("name")} />
// </FormDialog>
//
// A form that edits something takes useEditForm, from editForm.ts, in place of useForm.
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import { asApiError, fieldError, type ApiError } from "../api/client";
import { changesOf } from "../api/edit";
import { inCaptions } from "../api/wording";
import { t } from "../i18n";
import { Button } from "./Button";
import { closeDialog, Dialog, dismissDialog, openDialog } from "./Dialog";
import { Notice } from "./Notice";
import { Stale, type Captions } from "./Stale";
import { same, type Speller } from "./values";

export interface Binding<T> {
  value: T;
  onChange: (value: T) => void;
  error?: string | undefined;
  /** Tells the form what the field is called, for its errors and for others' changes to it. */
  caption?: (label: string, spell?: Speller) => void;
}

interface Submission {
  busy: boolean;
  /** Whether it holds something that has not been saved. */
  changed: boolean;
  captions: Captions;
  error: ApiError | undefined;
  /** Whether a field has taken the error, to show beside itself. */
  errorIsPlaced: () => boolean;
  /** Whether it worked. */
  submit: () => Promise<boolean>;
}

export interface FormState<T> extends Submission {
  values: T;
  set: (changes: Partial<T>) => void;
  /** Takes `fresh` for what is saved, and for each field that is still as in `untouched`. */
  restart: (fresh: T, untouched: T) => void;
  /** `apiName` is the server's name for the field, where that differs. */
  field: <K extends keyof T & string>(name: K, apiName?: string) => Binding<T[K]>;
}

function concerns(error: ApiError | undefined, name: string): boolean {
  const field = error?.body.field ?? "";
  return field === name || field.startsWith(`${name}.`) || field.startsWith(`${name}[`);
}

function worded(error: ApiError | undefined, captions: Captions): string | undefined {
  return error && inCaptions(error.body, (name) => captions.get(name)?.label);
}

export function useForm<T extends object>(
  initial: T,
  save: (values: T) => Promise<unknown>,
): FormState<T> {
  const [values, setValues] = useState(initial);
  const [error, setError] = useState<ApiError>();
  const [busy, setBusy] = useState(false);
  const running = useRef(false);
  // It is unchanged while it holds what it began with, or what was last saved.
  const [clean, setClean] = useState({ first: initial, saved: initial });
  const bound = new Set<string>();
  const captions: Captions = new Map();
  // Fields tell their captions as they are drawn, which is after their errors are worded.
  const drawn = useRef(captions);
  const lastCaptions = drawn.current;
  drawn.current = captions;
  const set = (changes: Partial<T>) => setValues((old) => ({ ...old, ...changes }));

  function restart(fresh: T, untouched: T): void {
    setClean({ first: fresh, saved: fresh });
    setValues((old) => {
      const typed = Object.entries(old).filter(
        ([name, value]) => !same(value, untouched[name as keyof T]),
      );
      return { ...fresh, ...Object.fromEntries(typed) };
    });
  }

  function field<K extends keyof T & string>(name: K, apiName: string = name): Binding<T[K]> {
    bound.add(apiName);
    return {
      value: values[name],
      onChange: (value) => {
        setValues((old) => ({ ...old, [name]: value }));
        setError((old) => (concerns(old, apiName) ? undefined : old));
      },
      error: concerns(error, apiName) ? worded(error, lastCaptions) : undefined,
      caption: (label, spell) => captions.has(apiName) || captions.set(apiName, { label, spell }),
    };
  }

  async function submit(): Promise<boolean> {
    if (running.current) return false;
    setBusy((running.current = true));
    setError(undefined);
    try {
      await save(values);
      setClean((old) => ({ ...old, saved: values }));
      return true;
    } catch (fault) {
      setError(asApiError(fault));
      return false;
    } finally {
      setBusy((running.current = false));
    }
  }

  const errorIsPlaced = () => [...bound].some((name) => concerns(error, name));
  const changed = !same(values, clean.first) && !same(values, clean.saved);
  return { values, set, restart, field, busy, changed, captions, error, errorIsPlaced, submit };
}

/** Gives the values back, unless one of the named fields is empty. */
export function needs<K extends string, T extends Record<K, string>>(values: T, ...names: K[]): T {
  const missing = names.find((name) => !values[name].trim());
  if (missing) throw fieldError(missing, t("Fill this in."));
  return values;
}

/** Rendered after the fields, by when each has had its chance to take the error. */
function UnplacedError({ form }: { form: Submission }): JSX.Element | null {
  const changes = changesOf(form.error);
  if (changes.length > 0) return <Stale changes={changes} captions={form.captions} />;
  if (!form.error || form.errorIsPlaced()) return null;
  return <Notice tone="bad">{worded(form.error, form.captions)}</Notice>;
}

interface FormProps {
  form: Submission;
  /** The submit button's text: "Save" unless given. */
  action?: ComponentChildren;
  danger?: boolean;
  /** More buttons, beside it. */
  buttons?: ComponentChildren;
  onDone?: () => void;
  /** Nothing is lost by leaving it, as with a search. Any other form asks first. */
  transient?: boolean;
  children?: ComponentChildren;
}

export function Form(props: FormProps): JSX.Element {
  const { form, action, danger, buttons, onDone, transient, children } = props;
  const ref = useRef<HTMLFormElement>(null);
  useEffect(() => {
    if (form.error) ref.current?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
  }, [form.error]);
  const submit = (event: Event) => {
    event.preventDefault();
    void form.submit().then((worked) => worked && onDone?.());
  };
  return (
    <form
      ref={ref}
      class="form"
      noValidate
      data-changed={(form.changed && !transient) || undefined}
      onSubmit={submit}
    >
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
      <Button onClick={dismissDialog}>{t("Cancel")}</Button>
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
