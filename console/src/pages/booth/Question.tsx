import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import { FormDialog, useForm } from "../../ui/Form";

interface Props {
  title: string;
  action: string;
  run: () => Promise<void>;
  wide?: boolean;
  children: ComponentChildren;
}

/** Enter says yes, as in the booth's other dialogs. A silent no would pass for a yes. */
export function Question({ run, children, ...dialog }: Props): JSX.Element {
  const body = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    body.current?.closest("form")?.querySelector<HTMLElement>("[type=submit]")?.focus();
  }, []);
  return (
    <FormDialog {...dialog} form={useForm({}, run)}>
      <div ref={body}>{children}</div>
    </FormDialog>
  );
}
