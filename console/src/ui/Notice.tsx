import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";

export type Tone = "good" | "bad" | "warn" | "info" | "plain";

const icons = { good: CircleCheck, bad: CircleAlert, warn: TriangleAlert, info: Info, plain: Info };

interface Toned {
  tone?: Tone;
  children: ComponentChildren;
}

export function Notice(props: Toned & { action?: ComponentChildren }): JSX.Element {
  const { tone = "info", action, children } = props;
  const Icon = icons[tone];
  return (
    <div class={`notice ${tone}`} role={tone === "bad" ? "alert" : undefined}>
      <Icon aria-hidden />
      <div>{children}</div>
      {action}
    </div>
  );
}

export function Badge({ tone = "plain", children }: Toned): JSX.Element {
  return <span class={`badge ${tone}`}>{children}</span>;
}
