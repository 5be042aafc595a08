// How MQTT or a webhook is getting on with the events.
import type { JSX } from "preact";

import { t, type Message } from "../../i18n";
import { Badge, type Tone } from "../../ui/Notice";

export const FEED_REFRESH = { everyMs: 2000 };

export interface Feed {
  enabled: boolean;
  state: "off" | "starting" | "working" | "failing";
  problem: string | null;
  failing_since: string | null;
  waiting: number;
  missed: number;
}

const states: Record<Feed["state"], [name: Message, tone: Tone]> = {
  off: ["Turned off", "plain"],
  starting: ["Not tried yet", "info"],
  working: ["Delivering", "good"],
  failing: ["Failing", "bad"],
};

export function FeedBadge({ feed }: { feed: Feed }): JSX.Element {
  const [name, tone] = states[feed.state];
  return <Badge tone={tone}>{t(name)}</Badge>;
}
