// The server names a field by its path, as in "doors[1].schedule". People know it by its caption.
import { t } from "../i18n";

export interface Fault {
  message: string;
  field?: string;
  /** The server's caption for each name in the field's path. */
  captions?: string[];
}

/** What a form calls a field, if it has that field. */
export type Labels = (name: string) => string | undefined;

/** Quoted text is the user's own. Outside it, this finds whatever could be a field's path. */
const QUOTED_OR_PATH = /(?<!\w)'[^']*'|“[^”]*”|[a-z]\w*(?:\[\d+\]|\.[a-z]\w*)*/g;
/** What follows the subject of a sentence about a field, and not a noun as in "card 7 is lost". */
const AFTER_SUBJECT = /^(?::| (?:must|can|cannot|is)\b| ?[：\p{Script=Han}])/u;

/** "Doors, row 2, Schedule" */
function placeOf({ field = "", captions = [] }: Fault, labels: Labels): string {
  const steps = field.split(".").map((step, index) => {
    const [name = step, ...rows] = step.split("[");
    const label = (index === 0 ? labels(name) : undefined) ?? captions[index] ?? name;
    return rows.reduce(
      (list, row) => t("{list}, row {number}", { list, number: parseInt(row) + 1 }),
      label,
    );
  });
  return steps.reduce((outer, inner) => t("{outer}, {inner}", { outer, inner }));
}

/** The fault's message, with captions for the names of fields, and saying which row it is about. */
export function inCaptions(fault: Fault, labels: Labels = () => undefined, own?: string): string {
  const { message, field } = fault;
  if (!field || !fault.captions) return message;
  const place = own ?? placeOf(fault, labels);
  const isChinese = /\p{Script=Han}/u.test(message.replace(/'[^']*'/g, ""));
  const worded = message.replace(QUOTED_OR_PATH, (word, at: number) => {
    const name = word.replace(/^['“](\w+_\w+)['”]$/, "$1");
    const isPath = /[_.[]/.test(name);
    const isSubject = at === 0 && AFTER_SUBJECT.test(message.slice(word.length));
    if (name === field && (isPath || isSubject || isChinese)) return place;
    return (isPath ? labels(name) : undefined) ?? word;
  });
  const lacksRow = field.includes("[") && !worded.includes(place);
  return lacksRow ? t("{place}: {message}", { place, message: worded }) : worded;
}
