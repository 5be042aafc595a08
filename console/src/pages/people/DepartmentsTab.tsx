import type { JSX } from "preact";

import { api, path, withQuery, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Department } from "../../api/schemas";
import { count } from "../../format/number";
import { t } from "../../i18n";
import { useEditForm } from "../../ui/editForm";
import { AddButton, editColumn } from "../../ui/editing";
import { TextField } from "../../ui/fields";
import { FormDialog, needs } from "../../ui/Form";
import { Panel } from "../../ui/layout";
import { ListTable } from "../../ui/Table";
import { GroupsField } from "./fields";

function DepartmentForm({ department }: { department?: Department }): JSX.Element {
  const name = department?.name;
  const form = useEditForm(
    department,
    (old) => ({ name: old?.name ?? "", groups: old?.groups ?? [] }),
    (values, edit) => {
      needs(values, "name");
      return name
        ? edit.patch(path`/departments/${name}`, values)
        : api.post("/departments", values);
    },
  );
  return (
    <FormDialog title={name ?? t("Add a department")} form={form}>
      <TextField label={t("Name")} {...form.field("name")} />
      <GroupsField
        hint={t("Everybody in the department has these, beside their own.")}
        {...form.field("groups")}
      />
    </FormDialog>
  );
}

export function DepartmentsTab(): JSX.Element {
  const add = (
    <AddButton needs="POST /departments" dialog={<DepartmentForm />}>
      {t("Add a department")}
    </AddButton>
  );
  return (
    <Panel title={t("Departments")} actions={add}>
      <ListTable
        from={useResource<List<Department>>("/departments")}
        empty={t("There are no departments yet.")}
        columns={[
          {
            title: t("Name"),
            cell: ({ name }) => <a href={withQuery("/people", { department: name })}>{name}</a>,
          },
          { title: t("Access groups"), cell: ({ groups }) => groups.join(" · ") },
          { title: t("Members"), kind: "number", cell: ({ people }) => count(people) },
          editColumn<Department>("PATCH /departments/{department}", (department) => ({
            name: department.name,
            route: path`/departments/${department.name}`,
            consequence: t("Its people stay, with no department and without its groups."),
            dialog: <DepartmentForm department={department} />,
          })),
        ]}
      />
    </Panel>
  );
}
