// The server writes every time with the site's offset. Reading the digits as they stand shows the
// site's time, whatever the browser's zone. It reads a time without an offset as the site's too.
import { t } from "../i18n";

const DAY_MS = 86_400_000;

export const dateOf = (time: string): string => time.slice(0, 10);
export const clockOf = (time: string): string => time.slice(11, 19);
export const minuteOf = (time: string): string => time.slice(11, 16);

export function dateTimeOf(time: string | null | undefined): string {
  return time ? `${dateOf(time)} ${clockOf(time)}` : "";
}

export function addDays(date: string, days: number): string {
  return dateOf(new Date(Date.parse(date) + days * DAY_MS).toISOString());
}

/** In its two largest units. */
export function duration(seconds: number): string {
  const days = Math.floor(seconds / 86400);
  const hours = Math.floor(seconds / 3600) % 24;
  const minutes = Math.floor(seconds / 60) % 60;
  if (days) return t("{days} d {hours} h", { days, hours });
  if (hours) return t("{hours} h {minutes} min", { hours, minutes });
  if (minutes || !seconds) return t("{minutes} min", { minutes });
  return t("{seconds} s", { seconds: Math.round(seconds) });
}
