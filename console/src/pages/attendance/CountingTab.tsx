import type { JSX } from "preact";

import { path, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { CountedDoor } from "../../api/schemas";
import { may } from "../../app/session";
import { nameOf, t, type Message } from "../../i18n";
import { choicesOf } from "../../ui/choices";
import { actionsColumn } from "../../ui/columns";
import { DialogButton } from "../../ui/DialogButton";
import { useEditForm } from "../../ui/editForm";
import { SelectField } from "../../ui/fields";
import { FormDialog } from "../../ui/Form";
import { Panel } from "../../ui/layout";
import { ListTable } from "../../ui/Table";
import { HoldsFromField } from "./holdsFrom";

const ways: Record<CountedDoor["counts_as"], Message> = {
  readers: "In at the entry reader, out at the exit reader",
  reversed: "Out at the entry reader, in at the exit reader",
  in: "Always in",
  out: "Always out",
  clock: "In if it is the day's first, otherwise out",
  none: "Not counted",
};

function CountingForm(counted: CountedDoor): JSX.Element {
  const { door } = counted;
  const form = useEditForm(
    counted,
    ({ counts_as }) => ({ counts_as, holds_from: "" }),
    ({ counts_as, holds_from }, edit) =>
      edit.put(path`/reports/doors/${door}`, { counts_as, holds_from: holds_from || undefined }),
  );
  return (
    <FormDialog title={door} form={form}>
      <SelectField label={t("A swipe is")} choices={choicesOf(ways)} {...form.field("counts_as")} />
      <HoldsFromField
        hint={t("Leave it empty for from now on. Earlier swipes count as they did.")}
        {...form.field("holds_from")}
      />
    </FormDialog>
  );
}

function editButton(door: CountedDoor): JSX.Element {
  return (
    <DialogButton small dialog={<CountingForm {...door} />}>
      {t("Edit")}
    </DialogButton>
  );
}

export function CountingTab(): JSX.Element {
  return (
    <Panel title={t("How doors count")}>
      <p class="muted">
        {t("Leave inner doors uncounted, or leaving a room will count as leaving the building.")}
      </p>
      <ListTable
        from={useResource<List<CountedDoor>>("/reports/doors")}
        empty={t("There are no doors until a door board is added.")}
        columns={[
          { title: t("Door"), cell: (row) => row.door },
          { title: t("Door board"), cell: (row) => row.device },
          { title: t("A swipe is"), cell: (row) => nameOf(ways, row.counts_as) },
          may("PUT /reports/doors/{door}") && actionsColumn(editButton),
        ]}
      />
    </Panel>
  );
}
