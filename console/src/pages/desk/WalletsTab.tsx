// Wallets whose cards are not at hand.
import { Search } from "lucide-preact";
import type { JSX } from "preact";

import { api, path } from "../../api/client";
import { usePages, useResource } from "../../api/resource";
import type { Wallet } from "../../api/schemas";
import { go, query, segment, setQuery } from "../../app/router";
import { t } from "../../i18n";
import { KnownCardField } from "../../ui/KnownCardField";
import { moneyColumn } from "../../ui/columns";
import { DialogButton } from "../../ui/DialogButton";
import { CheckField } from "../../ui/fields";
import { FormDialog, needs, useForm } from "../../ui/Form";
import { Columns, Panel } from "../../ui/layout";
import { Badge } from "../../ui/Notice";
import { orderOf } from "../../ui/sorting";
import { Loaded } from "../../ui/states";
import { ExportButtons, ListTable } from "../../ui/Table";
import { reasonName } from "../events/names";
import { DESK_EVENTS } from "./model";
import { Statement, WalletLink, WalletPanel } from "./Wallet";

function FindWallet(): JSX.Element {
  const form = useForm({ card: "" }, async (values) => {
    const { card } = needs(values, "card");
    const wallet = await api.get<Wallet>(path`/wallets/${card.trim()}`);
    go(path`/desk/wallets/${wallet.card}`);
  });
  return (
    <FormDialog title={t("Find a wallet")} form={form} action={t("Find a wallet")}>
      <KnownCardField label={t("Card")} {...form.field("card")} />
    </FormDialog>
  );
}

function Condition({ flag, moved_to: heir, in_step: inStep }: Wallet): JSX.Element | null {
  if (flag) return <Badge tone="bad">{reasonName(flag)}</Badge>;
  if (heir) return <Badge>{t("Moved to a new card")}</Badge>;
  return inStep ? null : <Badge tone="info">{t("Not yet on the card")}</Badge>;
}

function Wallets(): JSX.Element {
  const filter = { flagged: Boolean(query("flagged")) };
  const order = orderOf("card");
  const actions = (
    <>
      <ExportButtons route="/wallets" filter={{ ...filter, ...order }} />
      <DialogButton kind="primary" icon={Search} needs="GET /wallets" dialog={<FindWallet />}>
        {t("Find a wallet")}
      </DialogButton>
    </>
  );
  return (
    <Panel title={t("Wallets")} actions={actions}>
      <CheckField
        label={t("Only flagged cards")}
        value={filter.flagged}
        onChange={(flagged) => setQuery({ flagged })}
      />
      <ListTable<Wallet>
        from={usePages<Wallet>("/wallets", { ...filter, ...order }, DESK_EVENTS)}
        order={order}
        empty={t("Nothing matches.")}
        columns={[
          {
            title: t("Card"),
            sort: "card",
            kind: "code",
            cell: ({ card }) => <WalletLink card={card} />,
          },
          { title: t("Person"), sort: "person", cell: ({ person }) => person },
          { title: t("Condition"), cell: (wallet) => <Condition {...wallet} /> },
          { ...moneyColumn<Wallet>(t("Balance"), ({ balance }) => balance), sort: "balance" },
        ]}
      />
    </Panel>
  );
}

function OneWallet({ card }: { card: string }): JSX.Element {
  const found = useResource<Wallet>(path`/wallets/${card}`, DESK_EVENTS);
  return (
    <Loaded from={found}>
      {(wallet) => (
        <>
          <Columns>
            <Panel title={t("Card {card}", { card: wallet.card })}>
              <p class="desk-headline">{wallet.person || wallet.card}</p>
              <p class="muted">{t("What you book here is written to the card at its next tap.")}</p>
            </Panel>
            <WalletPanel wallet={wallet} />
          </Columns>
          <Statement card={wallet.card} />
        </>
      )}
    </Loaded>
  );
}

export function WalletsTab(): JSX.Element {
  return segment(2) ? <OneWallet card={segment(2)} /> : <Wallets />;
}
