// How MQTT, a webhook or a channel of notices is getting on.
import type { JSX } from "preact";

import type { Mqtt, Webhook } from "../../api/schemas";
import { t, type Message } from "../../i18n";
import { Badge, type Tone } from "../../ui/Notice";

export const FEED_REFRESH = { everyMs: 2000 };

export type Feed = Mqtt | Webhook;

const states: Record<Feed["state"], [name: Message, tone: Tone]> = {
  off: ["Turned off", "plain"],
  starting: ["Not tried yet", "info"],
  working: ["Delivering", "good"],
  failing: ["Failing", "bad"],
};

export function FeedBadge({ feed }: { feed: Pick<Feed, "state"> }): JSX.Element {
  const [name, tone] = states[feed.state];
  return <Badge tone={tone}>{t(name)}</Badge>;
}
