// Stopping a card, and why.
import type { JSX } from "preact";

import { api, path } from "../../api/client";
import type { HeldCard } from "../../api/schemas";
import { may } from "../../app/session";
import { t, type Message } from "../../i18n";
import { Button } from "../../ui/Button";
import { choicesOf } from "../../ui/choices";
import { DialogButton } from "../../ui/DialogButton";
import { SelectField } from "../../ui/fields";
import { FormDialog, useForm, type Binding } from "../../ui/Form";
import { toast } from "../../ui/Toasts";

export type BlockReason = NonNullable<HeldCard["block_reason"]>;

export const blockReasons: Record<BlockReason, Message> = {
  lost: "Reported lost",
  stolen: "Stolen",
  damaged: "Damaged",
  suspended: "Suspended",
  returned: "Handed back",
  other: "Another reason",
};

export function ReasonField(binding: Binding<BlockReason | null>): JSX.Element {
  const choices = [[null, t("Not stated")] as const, ...choicesOf(blockReasons)];
  return <SelectField label={t("Reason")} choices={choices} {...binding} />;
}

function Block({ card }: { card: string }): JSX.Element {
  const form = useForm({ reason: null as BlockReason | null }, async ({ reason }) => {
    await api.post(path`/cards/${card}/block`, { reason: reason ?? undefined });
    toast(t("Card {card} is blocked.", { card }));
  });
  return (
    <FormDialog title={t("Card {card}", { card })} form={form} action={t("Block")} danger transient>
      <ReasonField {...form.field("reason")} />
    </FormDialog>
  );
}

export function BlockButton({ card, blocked }: HeldCard): JSX.Element | null {
  const unblock = async () => {
    await api.post(path`/cards/${card}/unblock`);
    toast(t("Card {card} is unblocked.", { card }));
  };
  if (!blocked)
    return (
      <DialogButton small needs="POST /cards/{card}/block" dialog={<Block card={card} />}>
        {t("Block")}
      </DialogButton>
    );
  if (!may("POST /cards/{card}/unblock")) return null;
  return (
    <Button small onClick={unblock}>
      {t("Unblock")}
    </Button>
  );
}
