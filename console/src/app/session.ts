// Who is logged in, what they may do, and the site that they are looking at.
import { signal } from "@preact/signals";

import { BASE } from "../api/address";
import { api, asApiError, changes, credentials, request, type ApiError } from "../api/client";
import type { Account, Status } from "../api/schemas";
import { dateOf } from "../format/time";

export type Role = Account["role"];

/** Null when nobody is logged in; undefined until the server has said. */
export const account = signal<Account | null | undefined>(undefined);
/** Why the account's login has ended. Its pages are kept, out of sight, until it logs in again. */
export const endedBecause = signal<string | undefined>(undefined);
export const startFault = signal<ApiError | undefined>(undefined);
/** The shell keeps it fresh, and shows no page before it is there. */
export const status = signal<Status | undefined>(undefined);

/** Whether this role may call a route, spelt as in the OpenAPI document: "POST /devices". */
export function may(route: string): boolean {
  return account.value?.routes.includes(route) ?? false;
}

/** The site's date. */
export function today(): string {
  return dateOf(status.peek()?.time ?? "");
}

function become(who: Account | null): void {
  const resumes = endedBecause.peek() !== undefined;
  credentials.csrf = who?.csrf ?? "";
  if (who?.name !== account.peek()?.name) status.value = undefined;
  account.value = who;
  endedBecause.value = undefined;
  if (who && resumes) changes.value++;
}

credentials.onRefused = (why) => {
  if (account.peek()) endedBecause.value ??= why;
  else become(null);
};

/** A browser's tabs share one cookie, so a login or a logout in one holds for all. */
const otherTabs = new BroadcastChannel(`login ${BASE}`);
otherTabs.onmessage = () => void loadAccount();

export async function loadAccount(): Promise<void> {
  startFault.value = undefined;
  try {
    become(await api.get<Account>("/account"));
  } catch (error) {
    if (asApiError(error).status !== 401) startFault.value = asApiError(error);
  }
}

export async function logIn(proof: Record<string, string | undefined>): Promise<void> {
  become(await request<Account>("POST", "/login", proof));
  otherTabs.postMessage("in");
}

/** The login gives way to a wall screen's, in every tab. */
export async function startWall(wall: { name: string; days: number | null }): Promise<void> {
  await request("POST", "/walls", { name: wall.name, days: wall.days ?? undefined });
  otherTabs.postMessage("in");
  await loadAccount();
}

export async function logOut(): Promise<void> {
  await request("POST", "/logout", {});
  become(null);
  otherTabs.postMessage("out");
}
