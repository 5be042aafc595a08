import { CircleCheck } from "lucide-preact";
import type { JSX } from "preact";

import { path, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import { t } from "../../i18n";
import { Notice } from "../../ui/Notice";
import { progressOf, type Device } from "../devices/device";

const FRESH = { everyMs: 1500 };

/** Whether the boards have every change yet, and which are behind. */
export function Delivery(): JSX.Element | null {
  const devices = useResource<List<Device>>("/devices", FRESH).data?.items ?? [];
  const boards = devices.filter(({ kind }) => kind === "door");
  const behind = boards.filter(({ pending }) => pending > 0);
  if (boards.length === 0) return null;
  if (behind.length === 0)
    return (
      <p class="delivered">
        <CircleCheck aria-hidden />
        {t("The boards have every change.")}
      </p>
    );
  return (
    <Notice tone={behind.every(({ online }) => online) ? "info" : "warn"}>
      <strong>{t("These boards do not have every change yet")}</strong>
      {behind.map((board) => (
        <p key={board.name}>
          <a href={path`/devices/${board.name}`}>{board.name}</a> ·{" "}
          {board.online
            ? progressOf(board)
            : t("Offline. It keeps its old rules until it is back.")}
        </p>
      ))}
    </Notice>
  );
}
