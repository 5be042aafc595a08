// The form of anything that can be edited:
//
//   const form = useEditForm(group, valuesOf, (values, edit) => edit.patch(route, values));
//
// If somebody else has changed the thing meanwhile, the server refuses, and the form says what they
// changed. It takes their values for the fields that were left alone here, so saving again undoes
// nothing unseen.
import { useLayoutEffect, useRef } from "preact/hooks";

import { asApiError } from "../api/client";
import { changesOf, editOf, type Edit } from "../api/edit";
import { useForm, type FormState } from "./Form";
import { same } from "./values";

/** `thing` is as the API gave it; or undefined, in a form that adds one. */
export function useEditForm<S extends object | undefined, T extends object>(
  thing: S,
  valuesOf: (thing: S) => T,
  save: (values: T, edit: Edit<S>) => Promise<unknown>,
): FormState<T> {
  const before = useRef(thing);

  /** Each field that still holds what it did in `untouched` takes the newer thing's value. */
  function moveOn(news: object, untouched: T): void {
    before.current = { ...before.current, ...news };
    form.restart(valuesOf(before.current), untouched);
  }

  const form = useForm(valuesOf(thing), async (values) => {
    const answers: object[] = [];
    try {
      await save(
        values,
        editOf(before.current, (answer) => answers.push(answer)),
      );
    } catch (error) {
      const news = changesOf(asApiError(error)).map(({ field, now }) => [field, now] as const);
      if (news.length > 0) moveOn(Object.fromEntries(news), valuesOf(before.current));
      throw error;
    }
    for (const answer of answers) moveOn(answer, values);
  });

  // A form in a page follows the server for as long as nobody has typed in it.
  const latest = JSON.stringify(valuesOf(thing));
  useLayoutEffect(() => {
    if (!thing || form.changed || same(valuesOf(thing), form.values)) return;
    before.current = thing;
    form.restart(valuesOf(thing), form.values);
    // eslint-disable-next-line react-hooks/exhaustive-deps -- only news from the server starts it
  }, [latest]);
  return form;
}
