import { ClipboardCheck } from "lucide-preact";
import type { JSX } from "preact";

import { api, path } from "../../api/client";
import { useResource } from "../../api/resource";
import type { StartedRollCall } from "../../api/schemas";
import { go } from "../../app/router";
import { may } from "../../app/session";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";

/** The server decides whether this starts one, or joins the one that is under way. */
export async function startRollCall(): Promise<void> {
  const { id } = await api.post<StartedRollCall>("/roll-calls");
  go(path`/roll-call/${id}`);
  scrollTo(0, 0);
}

/** For the alarm bar, where the doors that people force as they leave may hide the fire. */
export function FireRollCallButton(): JSX.Element | null {
  const { data } = useResource<{ fire: boolean }>(
    may("POST /roll-calls") ? "/roll-calls?limit=1" : null,
    { everyMs: 5000, after: ({ kind }) => kind === "fire" },
  );
  if (!data?.fire) return null;
  return (
    <Button icon={ClipboardCheck} onClick={startRollCall}>
      {t("Roll-call")}
    </Button>
  );
}
