import type { JSX } from "preact";

import { api, path } from "../../api/client";
import type { Lane } from "../../api/schemas";
import { t } from "../../i18n";
import { TextField } from "../../ui/fields";
import { FormDialog, useForm } from "../../ui/Form";
import { CarPicture } from "../parking/Car";

/** For a car that waits at an entry because no plate was read. The lot's rules still apply. */
export function AdmitCar({ lane }: { lane: Lane }): JSX.Element {
  const form = useForm({ plate: "" }, ({ plate }) =>
    api.post(path`/lanes/${lane.name}/admit`, { plate: plate.trim() || null }),
  );
  return (
    <FormDialog title={t("Admit the car")} form={form} action={t("Admit the car")}>
      {lane.read?.picture && <CarPicture id={lane.read.picture} caption={lane.name} />}
      <TextField
        label={t("Plate")}
        hint={t("Leave it empty if the car has none. At the exit, you pick it by its picture.")}
        {...form.field("plate")}
      />
    </FormDialog>
  );
}
