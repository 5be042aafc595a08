// The ways that a notice can go.
import type { NoticeChannel } from "../../api/schemas";
import { t, type Message } from "../../i18n";
import type { Choices } from "../../ui/fields";

export type Via = NoticeChannel["via"];

const names: Record<Exclude<Via, "slack">, Message> = {
  email: "Email",
  wecom: "WeCom",
  dingtalk: "DingTalk",
  feishu: "Feishu or Lark",
};

export const viaName = (via: Via): string => (via === "slack" ? "Slack" : t(names[via]));

export function viaChoices(): Choices<Via> {
  return ([...Object.keys(names), "slack"] as Via[]).map((via) => [via, viaName(via)]);
}

/** Whether its robots can ask for a signature and a keyword. */
export const isGuarded = (via: Via): boolean => via === "dingtalk" || via === "feishu";
