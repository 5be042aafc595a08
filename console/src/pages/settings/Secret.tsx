import type { JSX } from "preact";

import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { closeDialog, Dialog } from "../../ui/Dialog";
import { Field } from "../../ui/fields";

/** Shows what the server gives out only once. */
export function SecretDialog(props: { title: string; hint: string; secret: string }): JSX.Element {
  return (
    <Dialog title={props.title}>
      <Field label={t("Copy it now: it is not shown again")} hint={props.hint}>
        {(wiring) => (
          <input
            {...wiring}
            readOnly
            value={props.secret}
            onFocus={(event) => event.currentTarget.select()}
          />
        )}
      </Field>
      <div class="form-buttons">
        <Button kind="primary" onClick={closeDialog}>
          {t("Done")}
        </Button>
      </div>
    </Dialog>
  );
}
