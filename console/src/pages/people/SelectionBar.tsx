// What can be done to the people who are ticked.
import type { ComponentChildren, JSX } from "preact";

import { api, fieldError } from "../../api/client";
import type { PeopleChange } from "../../api/schemas";
import { today } from "../../app/session";
import { count } from "../../format/number";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { DialogButton } from "../../ui/DialogButton";
import { CheckField, SelectField, TextField } from "../../ui/fields";
import { FormDialog, needs, useForm, type FormState } from "../../ui/Form";
import { toast } from "../../ui/Toasts";
import { holdsFrom, HoldsFromField } from "../attendance/holdsFrom";
import { DepartmentField, GroupsField } from "./fields";
import type { Selection } from "./selection";

interface Props {
  selection: Selection;
}

async function change(selection: Selection, changes: object): Promise<void> {
  const done = await api.post<PeopleChange>("/people/changes", {
    ...selection.request,
    ...changes,
  });
  toast(
    t("Changed {changed} of {chosen}.", {
      changed: count(done.changed),
      chosen: count(done.chosen),
    }),
  );
  if (done.left) toast(t("Passed over, as they have left: {count}", { count: count(done.left) }));
  if (done.kept_by_department)
    toast(
      t("Their department still gives them the group: {count}", {
        count: count(done.kept_by_department),
      }),
      "bad",
    );
  // The change may have moved people out of the search, and "all" would then mean somebody else.
  if (selection.isAll) selection.chooseOnly([]);
}

function ChangeDialog<T>(
  props: Props & { title: string; form: FormState<T>; children: ComponentChildren },
): JSX.Element {
  const action = t("Apply to {count}", { count: count(props.selection.size) });
  return <FormDialog {...props} action={action} />;
}

function ChangeGroups({ selection }: Props): JSX.Element {
  const form = useForm({ how: "add_groups", groups: [] as string[] }, ({ how, groups }) => {
    if (groups.length === 0) throw fieldError("groups", t("Choose a group."));
    return change(selection, { [how]: groups });
  });
  return (
    <ChangeDialog title={t("Access groups")} form={form} selection={selection}>
      <SelectField
        label={t("What to do")}
        choices={[
          ["add_groups", t("Give these groups")],
          ["remove_groups", t("Take these groups away")],
        ]}
        {...form.field("how")}
      />
      <GroupsField {...form.field("groups")} />
    </ChangeDialog>
  );
}

/** Taking a value away takes a tick, so that a field left empty by mistake changes nobody. */
function useOneValue(selection: Selection, member: string) {
  return useForm({ value: "", none: false, holds_from: today() }, (values) =>
    change(selection, {
      [member]: values.none ? null : needs(values, "value").value,
      ...holdsFrom(values.holds_from),
    }),
  );
}

function ChangeDepartment({ selection }: Props): JSX.Element {
  const form = useOneValue(selection, "set_department");
  return (
    <ChangeDialog title={t("Department")} form={form} selection={selection}>
      {!form.values.none && <DepartmentField {...form.field("value")} />}
      <CheckField label={t("Take them out of their department")} {...form.field("none")} />
      <HoldsFromField {...form.field("holds_from")} />
    </ChangeDialog>
  );
}

function ChangeDay(
  props: Props & Record<"member" | "title" | "hint" | "none", string>,
): JSX.Element {
  const { selection, member, title, hint, none } = props;
  const form = useOneValue(selection, member);
  return (
    <ChangeDialog title={title} form={form} selection={selection}>
      {!form.values.none && (
        <TextField label={title} hint={hint} type="date" {...form.field("value")} />
      )}
      <CheckField label={none} {...form.field("none")} />
    </ChangeDialog>
  );
}

export function SelectionBar({ selection, total }: Props & { total: number }): JSX.Element | null {
  if (selection.size <= 0) return null;
  const day = (member: string, title: string, hint: string, none: string) => (
    <DialogButton small dialog={<ChangeDay {...{ selection, member, title, hint, none }} />}>
      {title}
    </DialogButton>
  );
  return (
    <div class="selection" role="group" aria-label={t("Selected people")}>
      <strong>{t("{count} selected", { count: count(selection.size) })}</strong>
      {!selection.isAll && total > 0 && (
        <Button small kind="quiet" onClick={selection.chooseAll}>
          {t("Select all {count} that match", { count: count(total) })}
        </Button>
      )}
      <Button small kind="quiet" onClick={() => selection.chooseOnly([])}>
        {t("Select nobody")}
      </Button>
      <DialogButton small dialog={<ChangeGroups selection={selection} />}>
        {t("Access groups")}
      </DialogButton>
      <DialogButton small dialog={<ChangeDepartment selection={selection} />}>
        {t("Department")}
      </DialogButton>
      {day(
        "to",
        t("Cards' end date"),
        t("The last day on which their cards work."),
        t("No time limit"),
      )}
      {day(
        "last_day",
        t("Leaving day"),
        t("No card works after this day. Their hours and events stay."),
        t("Not leaving after all"),
      )}
    </div>
  );
}
