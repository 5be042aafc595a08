import type { JSX } from "preact";

import { fieldError } from "../../api/client";
import { useResource } from "../../api/resource";
import type { PictureLimits } from "../../api/schemas";
import { t } from "../../i18n";
import { useEditForm } from "../../ui/editForm";
import { NumberField } from "../../ui/fields";
import { Form } from "../../ui/Form";
import { Columns, Panel } from "../../ui/layout";
import { Notice } from "../../ui/Notice";
import { Loaded } from "../../ui/states";
import { toast } from "../../ui/Toasts";

const ROUTE = "/picture-limits";

type Values = Record<"days" | "space_mb" | "keep_free_mb", number | null>;

function valuesOf({ days, space_mb, keep_free_mb }: PictureLimits): Values {
  return { days: days || null, space_mb, keep_free_mb };
}

function LimitsForm({ limits }: { limits: PictureLimits }): JSX.Element {
  const form = useEditForm(limits, valuesOf, (values, edit) => {
    for (const name of ["space_mb", "keep_free_mb"] as const)
      if (values[name] === null) throw fieldError(name, t("Fill this in."));
    return edit.patch(ROUTE, { ...values, days: values.days ?? 0 });
  });
  const { days, space_mb: space } = form.values;
  const deletes =
    (!!days && (!limits.days || days < limits.days)) || (space ?? Infinity) < limits.space_mb;
  return (
    <Form form={form} danger={deletes} onDone={() => toast(t("Saved."))}>
      {limits.stopped && <Notice tone="bad">{t("Pictures are not being saved")}</Notice>}
      <NumberField
        label={t("Days to keep pictures")}
        hint={t("Leave it empty to keep them for as long as there is space.")}
        {...form.field("days")}
      />
      <NumberField
        label={t("Space for pictures (MB)")}
        hint={t("Beyond this, the oldest are deleted.")}
        {...form.field("space_mb")}
      />
      <NumberField
        label={t("Space to leave free (MB)")}
        hint={t("On a disk that is fuller than this, cars pass without pictures.")}
        {...form.field("keep_free_mb")}
      />
      {deletes && (
        <Notice tone="warn">{t("Pictures beyond the new limits will be deleted for good.")}</Notice>
      )}
    </Form>
  );
}

export function PicturesTab(): JSX.Element {
  const found = useResource<PictureLimits>(ROUTE, {
    after: ({ kind }) => kind.startsWith("pictures_"),
  });
  return (
    <Columns>
      <Panel title={t("Cars' pictures")}>
        <Loaded from={found}>{(limits) => <LimitsForm limits={limits} />}</Loaded>
      </Panel>
    </Columns>
  );
}
