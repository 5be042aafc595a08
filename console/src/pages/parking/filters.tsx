// The car park's filters, kept in the address.
import type { JSX } from "preact";

import { t } from "../../i18n";
import { NameFilter } from "../../ui/choices";
import { inQuery, SelectField, type Choices } from "../../ui/fields";

interface Props {
  label: string;
  name: string;
  choices: Choices<string>;
}

export function ChoiceFilter({ label, name, choices }: Props): JSX.Element {
  return <SelectField label={label} choices={[["", t("All")], ...choices]} {...inQuery(name)} />;
}

export function LotFilter(): JSX.Element {
  return <NameFilter label={t("Lot")} name="lot" route="/lots" />;
}
