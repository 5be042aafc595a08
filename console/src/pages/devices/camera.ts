// What differs between the makes of plate camera.
import type { Message } from "../../i18n";
import type { Device } from "./device";

export type Make = NonNullable<Device["model"]>;

const LOGIN = ["control_url", "username", "password"];

const unused: Record<Make, string[]> = {
  vzenith: LOGIN,
  qianyi: [...LOGIN, "hold_ms"],
  huaxia: [...LOGIN, "hold_ms"],
  hikvision: ["comet", "hold_ms"],
};

export const makeUses = (make: Make, setting: string): boolean => !unused[make].includes(setting);

export const makeNames: Record<Make, Message> = {
  vzenith: "Vzenith",
  qianyi: "Qianyi",
  huaxia: "Huaxia",
  hikvision: "Hikvision",
};

const OWN_LIST: Message = "Stop it from opening the barrier by itself while the server answers.";

/** What to set on the camera's own web page. */
export const setupSteps: Record<Make, Message[]> = {
  vzenith: [
    "Turn on HTTP push. Give this host, port and path for both plate results and heartbeats.",
    "Set the heartbeat to comet polling, with a time-out of 5 seconds or more.",
    "Have it send both pictures, and turn on offline push.",
    OWN_LIST,
  ],
  qianyi: [
    "Turn on HTTP push. Give this host, port and path for both plate results and heartbeats.",
    "Set the heartbeat to 5 seconds or less: a car that has paid waits for the next one.",
    OWN_LIST,
  ],
  huaxia: [
    "Turn on HTTP push in mode 5, with UTF-8, and give it this URL.",
    "Set the heartbeat to 5 seconds or less: a car that has paid waits for the next one.",
    OWN_LIST,
  ],
  hikvision: [
    "Turn on ISAPI listening, and give it this host, port and path, with no login.",
    "Have the platform control the barrier, and not the camera.",
    "Enter the camera's own URL and login here, under Edit, so that it can be told to open.",
  ],
};
