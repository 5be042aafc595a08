import { ArrowLeft } from "lucide-preact";
import type { ComponentChildren, ComponentType, JSX } from "preact";
import { useEffect } from "preact/hooks";

import { segment } from "../app/router";
import { may } from "../app/session";
import { pageTitle } from "../app/title";
import { t, type Message } from "../i18n";
import { LinkButton } from "./Button";
import type { Tone } from "./Notice";

interface Titled {
  title: string;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

/** `back` is the address of its list, for when no other page of the console led here. */
export function Page({ title, back, actions, children }: Titled & { back?: string }): JSX.Element {
  useEffect(() => {
    pageTitle.value = title;
  }, [title]);
  return (
    <>
      <div class="page-head">
        {back && (
          <span class="back">
            <LinkButton kind="quiet" icon={ArrowLeft} label={t("Back")} href={back} />
          </span>
        )}
        <h1>{title}</h1>
        <div class="actions">{actions}</div>
      </div>
      {children}
    </>
  );
}

export function Panel({ title, actions, children }: Partial<Titled>): JSX.Element {
  return (
    <section class="panel" aria-label={title}>
      {(title ?? actions) && (
        <div class="panel-head">
          {title && <h2>{title}</h2>}
          <div class="actions">{actions}</div>
        </div>
      )}
      {children}
    </section>
  );
}

/** Panels side by side on a wide screen. */
export function Columns({ children }: { children: ComponentChildren }): JSX.Element {
  return <div class="columns">{children}</div>;
}

export interface Tab {
  /** The second segment of the path. */
  path: string;
  title: Message;
  /** The route without which a role does not see it, such as "GET /operators". */
  needs: string;
  view: ComponentType;
}

/** A page whose parts each have an address: /settings/operators, /settings/tokens. */
export function TabbedPage({ tabs, ...page }: Titled & { tabs: Tab[] }): JSX.Element {
  const shown = tabs.filter((tab) => may(tab.needs));
  const current = shown.find((tab) => tab.path === segment(1)) ?? shown[0];
  return (
    <Page {...page}>
      <nav class="tabs" aria-label={page.title}>
        {shown.map((tab) => (
          <a href={`/${segment(0)}/${tab.path}`} aria-current={tab === current && "page"}>
            {t(tab.title)}
          </a>
        ))}
      </nav>
      {current && <current.view />}
    </Page>
  );
}

/** Names and their values. One that has no value is left out. */
export function Facts({
  facts,
}: {
  facts: [name: string, value: ComponentChildren][];
}): JSX.Element {
  return (
    <dl class="facts">
      {facts
        .filter(([, value]) => value || value === 0)
        .map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

interface Figure {
  name: string;
  value: string;
  tone?: Tone;
}

/** A row of headline numbers. */
export function Figures({ figures }: { figures: Figure[] }): JSX.Element {
  return (
    <dl class="figures">
      {figures.map(({ name, value, tone }) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd class={tone}>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
