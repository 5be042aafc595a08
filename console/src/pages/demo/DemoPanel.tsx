// Makes things happen at the demo's simulated devices. Only the demo's server has these routes.
import "./demo.css";

import { Car, FlaskConical, Hammer, Nfc, Plug, Unplug, X } from "lucide-preact";
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { api, withQuery, type List } from "../../api/client";
import { anyEvent, useResource } from "../../api/resource";
import type { Card, Device, Lane, Pass, Stay } from "../../api/schemas";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { FieldRow, SelectField, type Choices } from "../../ui/fields";
import type { Binding } from "../../ui/Form";
import { toast } from "../../ui/Toasts";
import { kindName, reasonName } from "../events/names";

const STRANGER = "20254321";

interface Named {
  name: string;
}

type Vehicle = Pass | Stay;

function useItems<T>(route: string | null): T[] {
  return useResource<List<T>>(route).data?.items ?? [];
}

/** The first choice stands in until another is made, and for one that has gone. */
function useChoice(choices: Choices<string>): Binding<string> & { choices: Choices<string> } {
  const [chosen, onChange] = useState<string>();
  const [value] = choices.find(([key]) => key === chosen) ?? choices[0] ?? [""];
  return { value, onChange, choices };
}

const byName = (items: Named[]): Choices<string> => items.map(({ name }) => [name, name]);

function AtDoors(): JSX.Element {
  const cards = useItems<Card>("/cards");
  const door = useChoice(byName(useItems("/doors")));
  const card = useChoice([
    ...cards.map((held) => [held.card, `${held.name} · ${held.card}`] as const),
    [STRANGER, t("A stranger")],
  ]);
  const swipe = (leaving: boolean) => async () => {
    const swiped = { door: door.value, card: card.value, leaving };
    const { reason } = await api.post<{ reason: string | null }>("/demo/swipe", swiped);
    if (reason) toast(`${kindName("denied")} · ${reasonName(reason)}`, "bad");
    else toast(kindName("granted"));
  };
  const force = async () => {
    await api.post("/demo/force", { door: door.value });
    toast(t("{door} has been forced.", { door: door.value }));
  };
  return (
    <div class="demo-part">
      <FieldRow>
        <SelectField label={t("Door")} {...door} />
        <SelectField label={t("Card")} {...card} />
      </FieldRow>
      <div class="actions">
        <Button small icon={Nfc} onClick={swipe(false)}>
          {t("Swipe in")}
        </Button>
        <Button small onClick={swipe(true)}>
          {t("Swipe out")}
        </Button>
        <Button small icon={Hammer} onClick={force}>
          {t("Force the door")}
        </Button>
      </div>
    </div>
  );
}

function AtLanes(): JSX.Element {
  const lanes = useItems<Lane>("/lanes");
  const lane = useChoice(byName(lanes));
  const { lot, direction, device } = lanes.find(({ name }) => name === lane.value) ?? {};
  const leaving = direction === "exit";
  const route = withQuery(leaving ? "/parking/inside" : "/passes", { lot });
  const vehicles = useResource<List<Vehicle>>(route, { after: anyEvent }).data?.items ?? [];
  const byPlate = useItems<Device>("/devices?kind=camera").some(({ name }) => name === device);
  const known = vehicles.flatMap((vehicle) => {
    const plate = ("plates" in vehicle && vehicle.plates[0]) || vehicle.plate;
    const key = byPlate ? plate : vehicle.card;
    return key ? [[key, plate ?? key] as const] : [];
  });
  // At an exit, the car that came first owes most.
  const car = useChoice(leaving ? known.reverse() : [["", t("A visitor")], ...known]);
  const drive = async () => {
    await api.post("/demo/drive", {
      lane: lane.value,
      [byPlate ? "plate" : "card"]: car.value || undefined,
    });
    toast(t("A car is on its way to {lane}.", { lane: lane.value }));
  };
  return (
    <div class="demo-part">
      <FieldRow>
        <SelectField label={t("At the lane")} {...lane} />
        <SelectField label={t("Which car")} {...car} />
      </FieldRow>
      <div class="actions">
        <Button small icon={Car} disabled={leaving && !car.value} onClick={drive}>
          {t("Drive up")}
        </Button>
      </div>
    </div>
  );
}

function AtDevices(): JSX.Element {
  const device = useChoice(byName(useItems("/devices")));
  const move = (route: string, outcome: string) => async () => {
    await api.post(route, { device: device.value });
    toast(outcome);
  };
  const unplugged = t("Unplugged. The server will notice in a few seconds.");
  return (
    <div class="demo-part">
      <SelectField label={t("Device")} {...device} />
      <div class="actions">
        <Button small icon={Unplug} onClick={move("/demo/unplug", unplugged)}>
          {t("Unplug")}
        </Button>
        <Button small icon={Plug} onClick={move("/demo/plug", t("Plugged in."))}>
          {t("Plug in")}
        </Button>
      </div>
    </div>
  );
}

/** It is no dialog, so the page behind it goes on showing what comes of each act. */
export function DemoPanel(): JSX.Element {
  const [shown, setShown] = useState(false);
  return (
    <aside class="demo" aria-label={t("Demo panel")}>
      {shown && (
        <div class="panel">
          <h2>{t("Make something happen")}</h2>
          <AtDoors />
          <AtLanes />
          <AtDevices />
        </div>
      )}
      <Button kind="primary" icon={shown ? X : FlaskConical} onClick={() => setShown(!shown)}>
        {t("Demo panel")}
      </Button>
    </aside>
  );
}
