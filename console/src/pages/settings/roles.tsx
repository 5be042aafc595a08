import type { JSX } from "preact";

import type { Role } from "../../app/session";
import { t, type Message } from "../../i18n";
import { SelectField } from "../../ui/fields";
import type { Binding } from "../../ui/Form";

const roles: Record<Role, [name: Message, rights: Message]> = {
  admin: ["Admin", "Everything, including operators, tokens and backups."],
  manager: ["Manager", "People, access, devices, tariffs and reports."],
  guard: ["Guard", "Opens doors, locks down and answers alarms."],
  cashier: ["Cashier", "Takes payments at the booth and the card desk."],
  viewer: ["Viewer", "Looks, and changes nothing."],
};

export const roleName = (role: Role): string => t(roles[role][0]);

export function RoleField(binding: Binding<Role>): JSX.Element {
  const choices = (Object.keys(roles) as Role[]).map((role) => [role, roleName(role)] as const);
  const rights = t(roles[binding.value][1]);
  return <SelectField label={t("Role")} hint={rights} choices={choices} {...binding} />;
}
