import { Plus } from "lucide-preact";
import type { JSX } from "preact";

import { path, withQuery, type List } from "../../../api/client";
import { useResource } from "../../../api/resource";
import { query, segment } from "../../../app/router";
import { may } from "../../../app/session";
import { t } from "../../../i18n";
import { LinkButton } from "../../../ui/Button";
import { actionsColumn } from "../../../ui/columns";
import { RemoveButton } from "../../../ui/editing";
import { Panel } from "../../../ui/layout";
import { Loaded } from "../../../ui/states";
import { ListTable } from "../../../ui/Table";
import { Editor } from "./Editor";
import { descriptionOf, presetName, tariffName } from "./presets";
import type { Tariff } from "./rules";

function SavedTariff({ name }: { name: string }): JSX.Element {
  const tariff = useResource<Tariff>(path`/tariffs/${name}`);
  return <Loaded from={tariff}>{(loaded) => <Editor tariff={loaded} />}</Loaded>;
}

/** The editor with the preset that the address names; or else a link to each. */
function Presets(): JSX.Element {
  const presets = useResource<List<Tariff>>("/tariff-presets");
  const chosen = presets.data?.items.find(({ name }) => name === query("preset"));
  if (chosen) return <Editor tariff={{ ...chosen, name: presetName(chosen.name) }} />;
  const link = ({ name }: Tariff) => (
    <LinkButton icon={Plus} href={withQuery("/parking/tariffs", { preset: name })}>
      {presetName(name)}
    </LinkButton>
  );
  return (
    <Panel title={t("Add a tariff from a preset")}>
      <Loaded from={presets}>{({ items }) => <div class="actions">{items.map(link)}</div>}</Loaded>
    </Panel>
  );
}

function Tariffs(): JSX.Element {
  const remove = ({ name, lots }: Tariff) =>
    lots?.length === 0 &&
    may("DELETE /tariffs/{tariff}") && (
      <RemoveButton
        small
        route={path`/tariffs/${name}`}
        name={tariffName(name)}
        consequence={t("No lot has this tariff. Past stays keep their fees.")}
      />
    );
  return (
    <Panel title={t("Tariffs")}>
      <ListTable
        from={useResource<List<Tariff>>("/tariffs")}
        empty={t("No tariffs yet. A tariff says what a stay costs.")}
        columns={[
          {
            title: t("Name"),
            cell: ({ name }) => <a href={path`/parking/tariffs/${name}`}>{tariffName(name)}</a>,
          },
          { title: t("Lots"), cell: ({ lots }) => lots?.join(", ") },
          { title: t("Description"), cell: descriptionOf },
          actionsColumn(remove),
        ]}
      />
    </Panel>
  );
}

export function TariffsTab(): JSX.Element {
  if (segment(2)) return <SavedTariff key={segment(2)} name={segment(2)} />;
  return (
    <>
      {!query("preset") && <Tariffs />}
      {may("POST /tariffs") && <Presets />}
    </>
  );
}
