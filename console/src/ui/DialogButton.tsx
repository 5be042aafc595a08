import type { ComponentProps, JSX } from "preact";

import { may } from "../app/session";
import { Button } from "./Button";
import { openDialog } from "./Dialog";

interface Props extends ComponentProps<typeof Button> {
  /** The route that the dialog calls, as `may` spells it. Other roles get no button. */
  needs?: string;
  dialog: JSX.Element;
}

export function DialogButton({ needs, dialog, ...button }: Props): JSX.Element | null {
  if (needs && !may(needs)) return null;
  return <Button {...button} onClick={() => openDialog(dialog)} />;
}
