import "uplot/dist/uPlot.min.css";
import "./styles/theme.css";
import "./styles/base.css";
import "./styles/shell.css";
import "./styles/controls.css";
import "./styles/content.css";
import "./styles/table.css";
import "./styles/overlays.css";

import { signal } from "@preact/signals";
import { render, type JSX } from "preact";

import { asApiError } from "./api/client";
import { FirstAdmin, Login, LoginAgain } from "./app/Login";
import { go, here } from "./app/router";
import { account, endedBecause, loadAccount, logIn, startFault } from "./app/session";
import { Shell } from "./app/Shell";
import { LeaveQuestion } from "./ui/leaving";
import { Loaded } from "./ui/states";
import { Toasts } from "./ui/Toasts";

const setupLink = signal<string | null>(null);
const linkFault = signal<string | undefined>(undefined);

/** A one-time link's secret is in the fragment, which no server log or Referer holds. */
async function start(): Promise<void> {
  const fragment = new URLSearchParams(location.hash.slice(1));
  const link = fragment.get("login");
  setupLink.value = fragment.get("setup");
  if (link) {
    go(here(), "replace");
    await logIn({ link }).catch((error: unknown) => (linkFault.value = asApiError(error).message));
  }
  await loadAccount();
}

function Console(): JSX.Element {
  const who = { data: account.value, error: startFault.value, reload: () => void loadAccount() };
  if (setupLink.value && who.data === null)
    return <FirstAdmin link={setupLink.value} onDone={() => (setupLink.value = null)} />;
  return (
    <>
      <Loaded from={who}>
        {(me) =>
          me ? <Shell key={`${me.name} ${me.wall}`} who={me} /> : <Login fault={linkFault.value} />
        }
      </Loaded>
      <LeaveQuestion />
      {who.data && endedBecause.value && (
        <LoginAgain name={who.data.name} why={endedBecause.value} />
      )}
      <Toasts />
    </>
  );
}

addEventListener("hashchange", () => void start());
void start();
render(<Console />, document.body);
