import type { JSX } from "preact";

import { path } from "../../api/client";
import type { DoorOptions as DoorSettings } from "../../api/schemas";
import { t, type Message } from "../../i18n";
import { choicesOf } from "../../ui/choices";
import { useEditForm } from "../../ui/editForm";
import { changedFrom } from "../../ui/editing";
import {
  CheckField,
  FieldGroup,
  FieldRow,
  NumberField,
  SelectField,
  TextField,
} from "../../ui/fields";
import { type Binding, type FormState } from "../../ui/Form";
import { Columns, Panel } from "../../ui/layout";
import { MULTI_GROUPS, useScheduleChoices } from "./grants";
import {
  keepingNumbers,
  OptionField,
  OptionsForm,
  SECRET,
  SecondsField,
  secretNumber,
} from "./options";

const MOST_SUPER_PASSWORD = 65534;

type Choice<K extends keyof DoorSettings> = NonNullable<DoorSettings[K]>;

const modes: Record<Choice<"mode">, Message> = {
  controlled: "Controlled by cards",
  open: "Always open",
  closed: "Always closed",
};

const afterFirstCard: Record<Choice<"first_card_then">, Message> = {
  controlled: "Other cards work",
  open: "The door stays open",
  closed: "The door stays closed",
  only: "Still only first cards work",
};

const sides: Record<Choice<"keypad">, Message> = {
  none: "Off",
  in: "On the way in",
  out: "On the way out",
  both: "Both ways",
};

const NO_SECRETS = { passwords: ["", "", "", ""], dropPasswords: false };

function valuesOf(door: DoorSettings) {
  return {
    ...door,
    ...NO_SECRETS,
    first_card_then: door.first_card_then ?? "controlled",
    first_card_only_outside: door.first_card_only_outside ?? false,
    multi_readers: door.multi_readers ?? "in",
    multi_groups: MULTI_GROUPS.map(
      (_, index): number | null => (door.multi_groups?.[index] ?? 0) || null,
    ),
  };
}

type Values = ReturnType<typeof valuesOf>;
type Section = Pick<FormState<Values>, "field" | "values">;

function changesTo(door: DoorSettings, values: Values): object {
  const { passwords, dropPasswords, multi_groups, ...changes } = changedFrom(
    valuesOf(door),
    values,
  );
  const typed = passwords
    ?.filter(Boolean)
    .map((text) => secretNumber(text, "super_passwords", MOST_SUPER_PASSWORD));
  // The groups' fields are hidden once one card is enough, and must not go on asking for more.
  const dropsGroups = changes.multi_cards !== undefined && (changes.multi_cards ?? 0) < 2;
  return {
    ...keepingNumbers(changes, "open_ms", "multi_cards"),
    multi_groups: dropsGroups ? [] : multi_groups?.map((cards) => cards ?? 0),
    super_passwords: dropPasswords ? [] : typed,
  };
}

/** One item of a list, as a field's value. */
function itemOf<T>({ value, onChange }: Binding<T[]>, index: number, blank: T): Binding<T> {
  return {
    value: value[index] ?? blank,
    onChange: (item) => onChange(value.map((old, at) => (at === index ? item : old))),
  };
}

function Timetables({ field, values }: Section): JSX.Element {
  const schedules = [[null, t("None")] as const, ...useScheduleChoices()];
  return (
    <Panel title={t("Mode and timetables")}>
      <FieldRow>
        <OptionField label={t("Door mode")} choices={choicesOf(modes)} {...field("mode")} />
        <SecondsField label={t("Unlock time (seconds)")} {...field("open_ms")} />
      </FieldRow>
      <SelectField
        label={t("Stays open during")}
        choices={schedules}
        {...field("unlock_schedule")}
      />
      <SelectField
        label={t("Waits for a first card during")}
        hint={t(
          "In each period, other cards are refused until a card marked as a first card has come.",
        )}
        choices={schedules}
        {...field("first_card_schedule")}
      />
      {values.first_card_schedule && (
        <>
          <SelectField
            label={t("After the first card")}
            choices={choicesOf(afterFirstCard)}
            {...field("first_card_then")}
          />
          <CheckField
            label={t("Outside those periods, only first cards open it")}
            {...field("first_card_only_outside")}
          />
        </>
      )}
    </Panel>
  );
}

function Keypads({ field, values }: Section): JSX.Element {
  const count = values.super_password_count ?? 0;
  const passwords = field("passwords", "super_passwords");
  return (
    <Panel title={t("Keypads")}>
      <FieldRow>
        <OptionField
          label={t("PIN after the card")}
          choices={choicesOf(sides)}
          {...field("keypad")}
        />
        <OptionField
          label={t("Typed card number")}
          hint={t("Takes *card*PIN# with no card.")}
          choices={choicesOf(sides)}
          {...field("typed_card")}
        />
      </FieldRow>
      <FieldGroup
        label={t("Super passwords")}
        hint={t("They open the door with no card. Now set: {count}. New ones replace them all.", {
          count,
        })}
        error={passwords.error}
        caption={passwords.caption}
        disabled={values.dropPasswords}
      >
        <div class="quarters">
          {values.passwords.map((_, index) => (
            <TextField
              label={t("Password {number}", { number: index + 1 })}
              {...SECRET}
              {...itemOf(passwords, index, "")}
            />
          ))}
        </div>
      </FieldGroup>
      {count > 0 && (
        <CheckField label={t("Remove the super passwords")} {...field("dropPasswords")} />
      )}
    </Panel>
  );
}

function MultiCard({ field, values }: Section): JSX.Element {
  const groups = field("multi_groups");
  const several = (values.multi_cards ?? 0) > 1;
  return (
    <Panel title={t("Opening with several cards")}>
      <FieldRow>
        <NumberField
          label={t("Cards needed")}
          hint={t("0 lets any one card open it.")}
          placeholder={t("As the board has it")}
          {...field("multi_cards")}
        />
        {several && (
          <SelectField
            label={t("Where they are needed")}
            choices={choicesOf(sides)}
            {...field("multi_readers")}
          />
        )}
      </FieldRow>
      {several && (
        <FieldGroup
          label={t("How many must be of each multi-card group")}
          error={groups.error}
          caption={groups.caption}
        >
          <div class="quarters">
            {MULTI_GROUPS.map((number, index) => (
              <NumberField
                label={t("Group {number}", { number })}
                placeholder="0"
                {...itemOf(groups, index, null)}
              />
            ))}
          </div>
        </FieldGroup>
      )}
    </Panel>
  );
}

export function DoorOptions({ door }: { door: DoorSettings }): JSX.Element {
  const form = useEditForm(door, valuesOf, (values, edit) =>
    edit.patch(path`/doors/${door.door}/options`, changesTo(edit.before, values)),
  );
  return (
    <OptionsForm form={form} needs="PATCH /doors/{door}/options" blanks={NO_SECRETS}>
      <Columns>
        <div class="stack">
          <Timetables {...form} />
          <MultiCard {...form} />
        </div>
        <Keypads {...form} />
      </Columns>
    </OptionsForm>
  );
}
