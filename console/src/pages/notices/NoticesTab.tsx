import type { JSX } from "preact";

import { api, path, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { NoticeChannel } from "../../api/schemas";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { actionsColumn } from "../../ui/columns";
import { DialogButton } from "../../ui/DialogButton";
import { AddButton, RemoveButton } from "../../ui/editing";
import { Panel } from "../../ui/layout";
import { ListTable } from "../../ui/Table";
import { toast } from "../../ui/Toasts";
import { FEED_REFRESH, FeedBadge } from "../settings/feed";
import { ChannelForm } from "./ChannelForm";
import { viaName } from "./vias";

/** A failure shows as a toast, and then stays in the row. */
async function sendTest(channel: NoticeChannel): Promise<void> {
  await api.post(path`/notices/${channel.name}/test`);
  toast(t("The test message was taken. See that it has arrived."));
}

function Actions({ channel }: { channel: NoticeChannel }): JSX.Element {
  return (
    <>
      <Button small onClick={() => sendTest(channel)}>
        {t("Test")}
      </Button>
      <DialogButton small dialog={<ChannelForm channel={channel} />}>
        {t("Edit")}
      </DialogButton>
      <RemoveButton
        small
        name={channel.name}
        route={path`/notices/${channel.name}`}
        consequence={t("Alarms that are waiting for this channel will not be sent.")}
      />
    </>
  );
}

export function NoticesTab(): JSX.Element {
  const add = <AddButton dialog={<ChannelForm />}>{t("Add a channel")}</AddButton>;
  return (
    <Panel title={t("Notices")} actions={add}>
      <ListTable
        from={useResource<List<NoticeChannel>>("/notices", FEED_REFRESH)}
        empty={t("Nobody is told of alarms yet. A channel sends them by email or to a group chat.")}
        columns={[
          { title: t("Name"), cell: (row) => row.name },
          { title: t("Send by"), cell: (row) => viaName(row.via) },
          {
            title: t("Delivery"),
            cell: (row) => (
              <>
                <FeedBadge feed={row} /> <span class="muted">{row.problem}</span>
              </>
            ),
          },
          { title: t("Alarms waiting"), cell: (row) => row.waiting },
          actionsColumn((row: NoticeChannel) => <Actions channel={row} />),
        ]}
      />
    </Panel>
  );
}
