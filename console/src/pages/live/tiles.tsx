// The state of each lane and device, as a tile.
import { Car, Unplug } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";

import { path, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Lane, Lot } from "../../api/schemas";
import { t } from "../../i18n";
import { Panel } from "../../ui/layout";
import { Loaded } from "../../ui/states";
import { conditionOf, deviceIcon, type Device } from "../devices/device";
import type { Look } from "../door/door";
import { LIVE } from "../door/parts";

/** Past this many, Live shows only the devices that are not simply online. */
const MOST_DEVICES = 12;

export function Tile(props: {
  name: ComponentChildren;
  look: Look;
  place?: string | null;
  children?: ComponentChildren;
}): JSX.Element {
  const [Icon, state, tone] = props.look;
  return (
    <li class={`tile ${tone}`}>
      <span class="tile-icon">
        <Icon aria-hidden />
      </span>
      <p>
        <strong>{props.name}</strong>
        <span>{state}</span>
        {props.place && <small class="muted">{props.place}</small>}
      </p>
      {props.children}
    </li>
  );
}

interface TilesProps<T> {
  title: string;
  route: string;
  actions?: ComponentChildren;
  tile: (item: T) => JSX.Element;
  /** Which of them to show, and in what order. */
  choose?: (items: T[]) => T[];
}

/** A site that has none of a thing gets no panel for it. */
function Tiles<T>({
  route,
  tile,
  choose = (all) => all,
  ...panel
}: TilesProps<T>): JSX.Element | null {
  const list = useResource<List<T>>(route, LIVE);
  if (list.data && choose(list.data.items).length === 0) return null;
  return (
    <Panel {...panel}>
      <Loaded from={list}>{({ items }) => <ul class="tiles">{choose(items).map(tile)}</ul>}</Loaded>
    </Panel>
  );
}

function laneLook(lane: Lane): Look {
  if (!lane.online) return [Unplug, t("Offline"), "bad"];
  if (lane.barrier_up) return [Car, t("Barrier up"), "good"];
  return lane.car_at_reader ? [Car, t("Car waiting"), "info"] : [Car, t("No car"), "plain"];
}

export function Lanes(): JSX.Element {
  const lots = useResource<List<Lot>>("/lots", { after: (event) => event.kind.startsWith("car_") });
  const spaces = lots.data?.items.map((lot) => (
    <span class="muted">{t("{name}: {free} free", { name: lot.name, free: lot.free })}</span>
  ));
  const tile = (lane: Lane) => <Tile key={lane.name} name={lane.name} look={laneLook(lane)} />;
  return <Tiles title={t("Lanes")} route="/lanes" actions={spaces} tile={tile} />;
}

export function Devices(): JSX.Element {
  const tile = (device: Device) => (
    <Tile
      key={device.name}
      name={<a href={path`/devices/${device.name}`}>{device.name}</a>}
      look={[deviceIcon(device), ...conditionOf(device)]}
    />
  );
  const isWell = (device: Device) => conditionOf(device)[1] === "good";
  const choose = (all: Device[]) => [
    ...all.filter((device) => !isWell(device)),
    ...(all.length > MOST_DEVICES ? [] : all.filter(isWell)),
  ];
  const seeAll = <a href="/devices">{t("See all")}</a>;
  return (
    <Tiles title={t("Devices")} route="/devices" actions={seeAll} tile={tile} choose={choose} />
  );
}
