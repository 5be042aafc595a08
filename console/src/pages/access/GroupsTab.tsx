import type { JSX } from "preact";

import { api, path, withQuery, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Group } from "../../api/schemas";
import { count } from "../../format/number";
import { t } from "../../i18n";
import { useEditForm } from "../../ui/editForm";
import { AddButton, editColumn } from "../../ui/editing";
import { TextField } from "../../ui/fields";
import { FormDialog, needs } from "../../ui/Form";
import { Panel } from "../../ui/layout";
import { ListTable } from "../../ui/Table";
import { grantsText } from "./grants";
import { GrantsField } from "./GrantsField";

const valuesOf = (group?: Group) => ({ name: group?.name ?? "", doors: group?.doors ?? [] });

function GroupForm({ group }: { group?: Group }): JSX.Element {
  const form = useEditForm(group, valuesOf, (values, edit) => {
    needs(values, "name");
    return group ? edit.patch(path`/groups/${group.name}`, values) : api.post("/groups", values);
  });
  return (
    <FormDialog title={group?.name ?? t("Add a group")} form={form} wide>
      <TextField label={t("Name")} {...form.field("name")} />
      <GrantsField label={t("Doors")} {...form.field("doors")} />
    </FormDialog>
  );
}

export function GroupsTab(): JSX.Element {
  const add = (
    <AddButton needs="POST /groups" dialog={<GroupForm />}>
      {t("Add a group")}
    </AddButton>
  );
  return (
    <Panel title={t("Access groups")} actions={add}>
      <p class="muted">{t("A group gives its people a set of doors, each at its own hours.")}</p>
      <ListTable
        from={useResource<List<Group>>("/groups")}
        empty={t("There are no access groups yet.")}
        columns={[
          {
            title: t("Name"),
            cell: ({ name }) => <a href={withQuery("/people", { group: name })}>{name}</a>,
          },
          { title: t("Doors"), cell: ({ doors }) => grantsText(doors) || t("None") },
          { title: t("Members"), kind: "number", cell: ({ people }) => count(people) },
          editColumn<Group>("PATCH /groups/{group}", (group) => ({
            name: group.name,
            route: path`/groups/${group.name}`,
            consequence: t("Its people lose the doors that it gives them."),
            seen: { doors: group.doors, people: group.people },
            dialog: <GroupForm group={group} />,
          })),
        ]}
      />
    </Panel>
  );
}
