import { Printer } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";

import { api, hanging, path } from "../../api/client";
import { useResource } from "../../api/resource";
import type { RollCall } from "../../api/schemas";
import { dateTimeOf } from "../../format/time";
import { t } from "../../i18n";
import { Button, LinkButton } from "../../ui/Button";
import { confirmFirst } from "../../ui/Form";
import { Page } from "../../ui/layout";
import { Notice } from "../../ui/Notice";
import { Loaded } from "../../ui/states";
import { ExportButtons } from "../../ui/Table";
import { Departments, type Listed } from "./Departments";
import { addTick, keyOf, overtaken, stuck, ticks, unsent } from "./outbox";
import { countMissing, nameOfPerson, useListing, type Listing } from "./people";
import { useSheet } from "./Sheet";
import { FireRollCallButton } from "./StartButton";
import { boardsHeading, boardWarnings, leftOutNote } from "./warnings";

/** More warnings than this would push the list off a phone's screen, so they start folded. */
const MOST_WARNINGS_UNFOLDED = 4;

function withOwnTicks(call: number, listing: Listing): Listed[] {
  const own = ticks.value;
  return listing.items.map((person) => {
    const tick = own.size > 0 ? own.get(keyOf(call, person.person_id)) : undefined;
    if (!tick) return person;
    return { ...person, safe: tick.safe, unsent: !tick.takenIn, marked_at: null, marked_by: null };
  });
}

function Warnings({ call }: { call: RollCall }): JSX.Element {
  const warnings = boardWarnings(call);
  return (
    <>
      {warnings.length > 0 && (
        <Notice tone="warn">
          <details open={warnings.length <= MOST_WARNINGS_UNFOLDED}>
            <summary>{boardsHeading()}</summary>
            {warnings.map((warning) => (
              <p key={warning}>{warning}</p>
            ))}
          </details>
        </Notice>
      )}
      {call.left_out > 0 && <p class="muted">{leftOutNote(call)}</p>}
    </>
  );
}

function Overtaken({ call, people }: { call: number; people: Listed[] }): JSX.Element | null {
  const ids = overtaken.value.filter((tick) => tick.call === call).map((tick) => tick.person);
  if (ids.length === 0) return null;
  const names = people.filter(({ person_id }) => ids.includes(person_id)).map(nameOfPerson);
  const dismiss = (
    <Button small onClick={() => (overtaken.value = [])}>
      {t("Close")}
    </Button>
  );
  return (
    <Notice tone="bad" action={dismiss}>
      {t("Somebody else marked {names} meanwhile, so your change was not made. Look again.", {
        names: names.join(", "),
      })}
    </Notice>
  );
}

function LinkTrouble({ cutOff }: { cutOff: boolean }): JSX.Element | null {
  const count = unsent().length;
  if (count > 0 && (stuck.value || cutOff))
    return (
      <Notice tone="bad">
        {t("Ticks not sent yet: {count}. They are kept on this device, which keeps trying.", {
          count,
        })}
      </Notice>
    );
  return cutOff ? (
    <Notice tone="bad">{t("The others' ticks cannot be fetched just now.")}</Notice>
  ) : null;
}

function askToEnd(call: RollCall, missing: number): void {
  confirmFirst({
    title: t("End the roll-call?"),
    consequence: t("It ends on every phone. Still unaccounted for: {missing}.", { missing }),
    action: t("End the roll-call"),
    run: () => api.post(path`/roll-calls/${call.id}/end`),
  });
}

function Roll(props: { call: RollCall; listing: Listing; cutOff: boolean }): JSX.Element {
  const { call, listing, cutOff } = props;
  const people = withOwnTicks(call.id, listing);
  const missing = countMissing(people);
  const printSheet = useSheet(call, people);
  return (
    <>
      <p class="muted">
        {t("Everybody who was inside at {time}.", { time: dateTimeOf(call.started_at) })}
      </p>
      <Warnings call={call} />
      <Departments
        people={people}
        onTick={({ person_id: person }, safe) =>
          addTick({ call: call.id, person, safe, version: listing.version })
        }
      />
      <div class="actions">
        <ExportButtons route={path`/roll-calls/${call.id}/people`} />
        {!listing.ended && (
          <Button kind="danger" onClick={() => askToEnd(call, missing)}>
            {t("End the roll-call")}
          </Button>
        )}
      </div>
      {/* At the foot of the screen, where a notice that comes or goes moves no row. */}
      <div class="roll-status">
        <Overtaken call={call.id} people={people} />
        <LinkTrouble cutOff={cutOff} />
        {listing.outdated && (
          <Notice tone="bad" action={<FireRollCallButton />}>
            {t("There has been a new fire alarm. These ticks do not say who is safe from it.")}
          </Notice>
        )}
        {listing.ended && (
          <Notice
            tone="warn"
            action={
              <LinkButton small href="/roll-call">
                {t("See the others")}
              </LinkButton>
            }
          >
            {t("This roll-call has ended.")}
          </Notice>
        )}
        <div class={`roll-tally ${missing || listing.outdated ? "bad" : "good"}`}>
          <strong role="status">
            {t("{missing} of {total} unaccounted for", { missing, total: people.length })}
          </strong>
          <Button icon={Printer} onClick={printSheet}>
            {t("Print")}
          </Button>
        </div>
      </div>
    </>
  );
}

export function OneRollCall({ id }: { id: number }): JSX.Element {
  const call = useResource<RollCall>(path`/roll-calls/${id}`);
  const { data, error } = useListing(id);
  const lacksCall = !call.data && Boolean(call.error);
  const { reload } = call;
  // The list has come, so the link is back.
  useEffect(() => {
    if (data && lacksCall) reload();
  }, [data, lacksCall, reload]);
  return (
    <Page title={t("Roll-call")} back="/roll-call">
      <Loaded from={call}>
        {(shown) => (
          <Loaded from={{ data, error: data ? undefined : error, reload: call.reload }}>
            {(listing) => (
              <Roll call={shown} listing={listing} cutOff={Boolean(error) || hanging.value > 0} />
            )}
          </Loaded>
        )}
      </Loaded>
    </Page>
  );
}
