import type { ComponentProps, JSX } from "preact";

import { may } from "../app/session";
import { Button } from "./Button";
import { openDialog } from "./Dialog";

interface Props extends ComponentProps<typeof Button> {
  /** The route that the dialog calls, as `may` spells it. */
  needs: string;
  dialog: JSX.Element;
}

/** It is there only for the roles that may use it. */
export function DialogButton({ needs, dialog, ...button }: Props): JSX.Element | null {
  return may(needs) ? <Button {...button} onClick={() => openDialog(dialog)} /> : null;
}
