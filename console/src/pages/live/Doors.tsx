// The doors on Live: first those with a problem, and then all of them, area by area.
import type { JSX } from "preact";

import type { Door } from "../../api/schemas";
import { kept } from "../../app/place";
import { query } from "../../app/router";
import { t } from "../../i18n";
import { inQuery } from "../../ui/fields";
import { Panel } from "../../ui/layout";
import { Badge, type Tone } from "../../ui/Notice";
import { Empty, Loaded } from "../../ui/states";
import {
  byArea,
  doorLook,
  FEWEST_TO_SEARCH,
  findDoors,
  MOST_UNFOLDED,
  problemDoors,
  type AreaOfDoors,
} from "../door/door";
import { DoorFinder, DoorLink, OpenButton, useLiveDoors } from "../door/parts";
import { Tile } from "./tiles";

const MOST_PROBLEMS = 9;

export function DoorTiles({ doors, withArea }: { doors: Door[]; withArea?: boolean }): JSX.Element {
  return (
    <ul class="tiles">
      {doors.map((door) => (
        <Tile
          key={door.name}
          name={<DoorLink name={door.name} />}
          look={doorLook(door)}
          place={withArea ? door.area : null}
        >
          <OpenButton small door={door} />
        </Tile>
      ))}
    </ul>
  );
}

function Tallies({ doors }: { doors: Door[] }): JSX.Element {
  const tally = (name: string, tone: Tone, counts: (door: Door) => unknown) => {
    const { length } = doors.filter(counts);
    return length > 0 && <Badge tone={tone}>{`${name} ${length}`}</Badge>;
  };
  return (
    <>
      <span class="muted">{doors.length}</span>
      {tally(t("Alarms"), "bad", (door) => door.alarms.length)}
      {tally(t("Offline"), "bad", (door) => !door.online)}
      {tally(t("Standing open"), "warn", (door) => door.open)}
      {tally(t("Unlocked"), "good", (door) => door.unlocked)}
    </>
  );
}

/** A folded one draws no tiles, which keeps a large site's page light. */
function Fold(props: {
  title: string;
  doors: Door[];
  open: boolean;
  withArea?: boolean;
}): JSX.Element {
  const [open, setOpen] = kept(`fold ${props.title} ${props.open}`, props.open);
  return (
    <details class="door-fold" open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <strong>{props.title}</strong>
        <Tallies doors={props.doors} />
      </summary>
      {open && <DoorTiles doors={props.doors} withArea={props.withArea} />}
    </details>
  );
}

function Problems({ doors }: { doors: Door[] }): JSX.Element | null {
  if (doors.length === 0) return null;
  const rest = doors.slice(MOST_PROBLEMS);
  return (
    <section class="door-problems" aria-label={t("Doors with a problem")}>
      <h3>{t("Doors with a problem")}</h3>
      <DoorTiles withArea doors={doors.slice(0, MOST_PROBLEMS)} />
      {rest.length > 0 && <Fold withArea title={t("More problems")} doors={rest} open={false} />}
    </section>
  );
}

function Areas({ groups, open }: { groups: AreaOfDoors[]; open: boolean }): JSX.Element {
  const [first] = groups;
  if (!first) return <Empty text={t("Nothing matches.")} />;
  if (open && first.area === null) return <DoorTiles doors={first.doors} />;
  const others = groups.length > 1 ? t("In no area") : t("All doors");
  return (
    <div>
      {groups.map(({ area, doors }) => (
        <Fold key={`${area} ${open}`} title={area ?? others} doors={doors} open={open} />
      ))}
    </div>
  );
}

/** A door with a problem stays in its area too, so that its neighbours keep their places. */
function ManyDoors({ doors }: { doors: Door[] }): JSX.Element {
  const [text, area] = [query("q").trim(), query("area")];
  const found = findDoors(doors, text, area);
  return (
    <>
      <DoorFinder doors={doors} text={inQuery("q")} area={inQuery("area")} />
      {!text && <Problems doors={problemDoors(found)} />}
      <Areas groups={byArea(found)} open={Boolean(text || area) || found.length <= MOST_UNFOLDED} />
    </>
  );
}

export function Doors(): JSX.Element | null {
  const list = useLiveDoors();
  if (list.data?.items.length === 0) return null;
  return (
    <Panel title={t("Doors")}>
      <Loaded from={list}>
        {({ items }) =>
          items.length < FEWEST_TO_SEARCH ? (
            <Areas open groups={byArea(items)} />
          ) : (
            <ManyDoors doors={items} />
          )
        }
      </Loaded>
    </Panel>
  );
}
