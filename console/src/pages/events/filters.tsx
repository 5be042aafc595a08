// The filters that every list of events has. Each keeps its value in the address.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import { query, setQuery } from "../../app/router";
import { t } from "../../i18n";
import { inQuery, SelectField, TextField } from "../../ui/fields";
import { kindChoices } from "./names";

const TYPING_MS = 400;

export function KindFilter(): JSX.Element {
  return (
    <SelectField
      label={t("Event")}
      choices={[["", t("All")], ...kindChoices()]}
      {...inQuery("kind")}
    />
  );
}

/** Half a number is no card, so the search waits for a pause in the typing. */
export function CardFilter(): JSX.Element {
  const sought = query("any_card");
  const [typed, setTyped] = useState<string>();
  useEffect(() => {
    if (typed === undefined) return;
    const timer = setTimeout(() => {
      setQuery({ any_card: typed.trim() && typed });
      setTyped(undefined);
    }, TYPING_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  return (
    <TextField
      label={t("Card")}
      type="search"
      placeholder={t("Its number, in any form")}
      value={typed ?? sought}
      onChange={setTyped}
    />
  );
}
