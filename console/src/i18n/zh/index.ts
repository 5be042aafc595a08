import { access } from "./access";
import { actions } from "./actions";
import { alarms } from "./alarms";
import { attendance } from "./attendance";
import { booth } from "./booth";
import { clock } from "./clock";
import { common } from "./common";
import { demo } from "./demo";
import { desk } from "./desk";
import { devices } from "./devices";
import { doors } from "./doors";
import { events } from "./events";
import { forms } from "./forms";
import { integrations } from "./integrations";
import { lanes } from "./lanes";
import { leavers } from "./leavers";
import { live } from "./live";
import { notices } from "./notices";
import { parking } from "./parking";
import { people } from "./people";
import { pictures } from "./pictures";
import { rollCall } from "./rollCall";
import { plates } from "./plates";
import { roster } from "./roster";
import { settings } from "./settings";
import { shell } from "./shell";
import { tariffs } from "./tariffs";
import { wg64 } from "./wg64";

export const zh = {
  ...access,
  ...actions,
  ...alarms,
  ...attendance,
  ...booth,
  ...clock,
  ...common,
  ...demo,
  ...desk,
  ...devices,
  ...doors,
  ...events,
  ...forms,
  ...integrations,
  ...lanes,
  ...leavers,
  ...live,
  ...notices,
  ...parking,
  ...people,
  ...pictures,
  ...rollCall,
  ...plates,
  ...roster,
  ...settings,
  ...shell,
  ...tariffs,
  ...wg64,
};
