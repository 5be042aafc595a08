import type { Role } from "../../app/session";
import { t, type Message } from "../../i18n";
import type { Choices } from "../../ui/fields";

const roles: Record<Role, [name: Message, rights: Message]> = {
  admin: ["Admin", "Everything, including operators, tokens and backups."],
  manager: ["Manager", "People, access, devices, tariffs and reports."],
  guard: ["Guard", "Opens doors, locks down and answers alarms."],
  cashier: ["Cashier", "Takes payments at the booth and the card desk."],
  viewer: ["Viewer", "Looks, and changes nothing."],
};

export const roleName = (role: Role): string => t(roles[role][0]);
export const roleRights = (role: Role): string => t(roles[role][1]);

export function roleChoices(): Choices<Role> {
  return (Object.keys(roles) as Role[]).map((role) => [role, roleName(role)]);
}
