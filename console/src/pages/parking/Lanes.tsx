import { Plus } from "lucide-preact";
import type { JSX } from "preact";

import { api, path, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Lane } from "../../api/schemas";
import { may } from "../../app/session";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { actionsColumn } from "../../ui/columns";
import { DialogButton } from "../../ui/DialogButton";
import { RemoveButton } from "../../ui/editing";
import { TextField } from "../../ui/fields";
import { FormDialog, useForm } from "../../ui/Form";
import { Panel } from "../../ui/layout";
import { Badge } from "../../ui/Notice";
import { ListTable } from "../../ui/Table";
import { reasonName } from "../events/names";
import { LaneForm } from "./LaneForm";
import { laneState, PARKING_EVENTS, waitingAt } from "./model";
import { OpenByHand } from "./stayDialogs";

export function LaneBadges({ lane }: { lane: Lane }): JSX.Element {
  const [state, tone] = laneState(lane);
  return (
    <>
      <Badge tone={tone}>{state}</Badge>{" "}
      {lane.dispenser_state !== "ready" && (
        <Badge tone="bad">{reasonName(lane.dispenser_state)}</Badge>
      )}
    </>
  );
}

function HoldOpen({ lane: { name } }: { lane: Lane }): JSX.Element {
  const form = useForm({ reason: "" }, (body) => api.post(path`/lanes/${name}/hold-open`, body));
  return (
    <FormDialog title={name} form={form} action={t("Hold the barrier")} danger>
      <p>{t("The barrier stays up until somebody lets it close.")}</p>
      <TextField label={t("Reason")} {...form.field("reason")} />
    </FormDialog>
  );
}

function BarrierButtons({ lane }: { lane: Lane }): JSX.Element | null {
  if (lane.held_open)
    return may("POST /lanes/{lane}/close") ? (
      <Button small onClick={() => api.post(path`/lanes/${lane.name}/close`)}>
        {t("Let it close")}
      </Button>
    ) : null;
  return (
    <>
      <DialogButton
        small
        needs="POST /lanes/{lane}/open"
        dialog={<OpenByHand lane={lane} stay={waitingAt(lane)} />}
      >
        {t("Open by hand")}
      </DialogButton>
      {lane.barrier_loop && (
        <DialogButton small needs="POST /lanes/{lane}/hold-open" dialog={<HoldOpen lane={lane} />}>
          {t("Hold the barrier")}
        </DialogButton>
      )}
    </>
  );
}

export function Lanes({ lots }: { lots: string[] }): JSX.Element {
  const lanes = useResource<List<Lane>>("/lanes", { ...PARKING_EVENTS, everyMs: 2000 });
  const add = (
    <DialogButton needs="POST /lanes" icon={Plus} dialog={<LaneForm lots={lots} />}>
      {t("Add a lane")}
    </DialogButton>
  );
  const actions = (lane: Lane) => (
    <>
      <BarrierButtons lane={lane} />
      <DialogButton small needs="PATCH /lanes/{lane}" dialog={<LaneForm lane={lane} lots={lots} />}>
        {t("Edit")}
      </DialogButton>
      {may("DELETE /lanes/{lane}") && (
        <RemoveButton
          small
          route={path`/lanes/${lane.name}`}
          name={lane.name}
          consequence={t("Its stays are kept, and its barrier stays as it is.")}
        />
      )}
    </>
  );
  return (
    <Panel title={t("Lanes")} actions={add}>
      <ListTable
        from={lanes}
        empty={t("No lanes yet. Add each entry and exit.")}
        columns={[
          { title: t("Name"), cell: (lane) => lane.name },
          { title: t("Lot"), cell: (lane) => lane.lot },
          {
            title: t("Direction"),
            cell: (lane) => (
              <>
                {lane.direction === "exit" ? t("Exit") : t("Entrance")}{" "}
                {lane.passes_only && <Badge tone="info">{t("Passes only")}</Badge>}
              </>
            ),
          },
          {
            title: t("Device"),
            cell: (lane) => <a href={path`/devices/${lane.device}`}>{lane.device}</a>,
          },
          { title: t("Condition"), cell: (lane) => <LaneBadges lane={lane} /> },
          actionsColumn(actions),
        ]}
      />
    </Panel>
  );
}
