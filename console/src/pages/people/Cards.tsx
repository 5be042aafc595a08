import { CreditCard } from "lucide-preact";
import type { JSX } from "preact";

import { path } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Card, HeldCard, Person } from "../../api/schemas";
import { may } from "../../app/session";
import { t } from "../../i18n";
import { DialogButton } from "../../ui/DialogButton";
import { AddButton, RemoveButton } from "../../ui/editing";
import { Facts, Panel } from "../../ui/layout";
import { Empty } from "../../ui/states";
import { grantsText } from "../access/grants";
import { BlockButton } from "./blocking";
import { AddCard, EditCard, ReplaceCard } from "./CardForms";
import { CardStatus, validityOf } from "./person";

function Buttons({ card }: { card: Card }): JSX.Element {
  const manages = may("PATCH /cards/{card}");
  return (
    <div class="actions">
      <BlockButton {...card} />
      {manages && !card.replaced_by && !card.holder_left && (
        <DialogButton small dialog={<ReplaceCard card={card.card} />}>
          {t("Replace")}
        </DialogButton>
      )}
      {manages && (
        <>
          <DialogButton small dialog={<EditCard card={card} />}>
            {t("Edit")}
          </DialogButton>
          <RemoveButton
            small
            name={card.card}
            seen={{ person: card.person }}
            route={path`/cards/${card.card}`}
            consequence={t("It stops opening doors. Its holder and its events stay.")}
          />
        </>
      )}
    </div>
  );
}

function CardBox({ card }: { card: HeldCard }): JSX.Element {
  const held = useResource<Card>(path`/cards/${card.card}`).data;
  const spellings = [...new Set(Object.values<string>({ ...card.spellings }))].filter(
    (x) => x !== card.card,
  );
  return (
    <div class="card-box" role="group" aria-label={t("Card {card}", { card: card.card })}>
      <div class="panel-head">
        <CreditCard aria-hidden />
        <h3>{card.card}</h3>
        <CardStatus card={card} />
        {held && <Buttons card={held} />}
      </div>
      <Facts
        facts={[
          [t("Validity"), validityOf(card)],
          [t("Keypad PIN"), card.has_pin ? t("Has been set") : t("None")],
          [t("Own doors"), held && grantsText(held.doors)],
          [t("First card"), card.first_card && t("Yes")],
          [t("Multi-card group"), card.multi_group > 0 && card.multi_group],
          [t("Replaced by"), card.replaced_by],
          [t("Also written as"), spellings.map((spelling) => <div key={spelling}>{spelling}</div>)],
        ]}
      />
    </div>
  );
}

export function Cards({ person }: { person: Person }): JSX.Element {
  const add = person.status !== "left" && (
    <AddButton needs="POST /cards" dialog={<AddCard person={person} />}>
      {t("Add a card")}
    </AddButton>
  );
  return (
    <Panel title={t("Cards held")} actions={add}>
      {person.card_details.length === 0 && <Empty icon={CreditCard} text={t("No card yet")} />}
      {person.card_details.map((card) => (
        <CardBox key={card.card} card={card} />
      ))}
    </Panel>
  );
}
