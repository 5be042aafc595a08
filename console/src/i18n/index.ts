// Text is written in English, which is also the key of its translation. So a text that no
// catalogue under zh/ holds is a type error.
import { language } from "../app/preferences";
import { zh } from "./zh";

export type Message = keyof typeof zh;

/** `t("{count} cards", { count })` */
export function t(message: Message, values: Record<string, string | number> = {}): string {
  const text = language.value === "en" ? message : zh[message];
  return text.replace(/\{(\w+)\}/g, (_, name: string) => String(values[name] ?? ""));
}

/** The text for one of the server's codes. One that the table lacks is shown as it is. */
export function nameOf(table: Partial<Record<string, Message>>, code: string): string {
  const message = Object.hasOwn(table, code) ? table[code] : undefined;
  return message ? t(message) : code;
}
