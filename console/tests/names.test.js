// Reads the server's source for its codes, so that a new one cannot go unnamed.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { it } from "node:test";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const matches = (text, pattern) => [...text.matchAll(pattern)].map((found) => found[1]);

/** Tables of codes that reach an event by a variable, and what comes just before each. */
const TABLES = [
  ["proto/door/record.c", "reasons[]"],
  ["proto/door/record.c", "names[]"],
  ["store/event_kinds.c", "event_kinds[EVENT_KIND_END]"],
  ["proto/wg64/model.c", "reasons[]"],
  ["rules/card.c", "names[]"],
  ["rules/door/access.c", "names[]"],
  ["store/clock.c", "names[]"],
  ["base/error.c", "names[]"],
  ["store/parking/ledger.c", "entry_kind_names[]"],
  ["store/parking/lanes.c", "lane_dispenser_names[]"],
];
/** The statuses that no probe of a device ends with, and the clock's states that are no doubt. */
const NEVER_A_REASON = ["ok", "invalid", "not_found", "conflict", "limit", "trusted", "checking"];
/** Verdicts that are never stored as a refusal's cause. */
NEVER_A_REASON.push("allowed", "inherited", "first_cards_only");

const MAKES_EVENTS = /struct (event|journal_entry|parking_exception|lane_verdict)\b/;
const TAKES_A_CODE = /^\w.*?(\w+)\([^;{]*const char \*(?:kind|\w*reason|why|flag)\b[^;{]*\)\n\{/gm;
const SETS_A_CODE =
  /(?:struct (?:event|journal_entry|posting|parking_exception)(?:\)| \w+ = )\{|\w\.(?:kind|cause) = |\.why = |\*standing = |causes\[\w*\] = )([^;]*);/g;
const NOT_A_CODE = /\b(json_pack|op_text|FAIL\w*|SQL)\([^;]*/g;

const codesIn = (code) => matches(code.replace(NOT_A_CODE, ""), /"([a-z][a-z_]*)"/g);
const callsOf = (name, source) => matches(source, new RegExp(`^ .*\\b${name}\\(([^;]*)`, "gm"));

function serversCodes() {
  const sources = ["site", "store"].flatMap((layer) =>
    readdirSync(new URL(`../../src/${layer}`, import.meta.url), { recursive: true })
      .filter((name) => name.endsWith(".c"))
      .map((name) => read(`src/${layer}/${name}`)),
  );
  const statements = sources
    .filter((source) => MAKES_EVENTS.test(source))
    .flatMap((source) => [
      ...matches(source, SETS_A_CODE),
      ...[...source.matchAll(TAKES_A_CODE)].flatMap(([head, name]) =>
        callsOf(name, head.startsWith("static") ? source : sources.join("")),
      ),
    ]);
  const tables = TABLES.map(([file, name]) => read(`src/${file}`).split(name)[1].split(";")[0]);
  const causes = matches(read("src/rules/door/access.c"), /[:n] ("board_\w+");/g);
  const waits = read("src/site/parking/gate_exit.c").split("*why_it_waits(")[1].split("\n}")[0];
  const macros = ["site/parking/gate_exit.h", "store/parking/plate_reads.h"].flatMap((file) =>
    matches(read(`src/${file}`), /^#define \w+ (".*")/gm),
  );
  return new Set([...statements, ...tables, ...causes, waits, ...macros].flatMap(codesIn));
}

it("names every kind and reason of event that the server makes, and no other", () => {
  const named = matches(read("console/src/pages/events/names.ts"), /^ {2}(\w+): ["[]/gm);
  const made = [...serversCodes()].filter((code) => !NEVER_A_REASON.includes(code));
  assert.deepEqual(
    {
      unnamed: made.filter((code) => !named.includes(code)),
      neverMade: named.filter((code) => !made.includes(code)),
    },
    { unnamed: [], neverMade: [] },
  );
});

it("names every command that the audit trail can hold", () => {
  const names = read("console/src/pages/settings/actions.ts");
  const named = matches(names, /^ {2}"?([^":]+)"?: "/gm);
  const commands = readdirSync(new URL("../../src/api/routes", import.meta.url))
    .flatMap((name) => read(`src/api/routes/${name}`).split(/\n {4}\{(?=")/))
    .filter((route) => /^"(POST|PUT|PATCH|DELETE)"/.test(route) && !route.includes("OP_READ"))
    .flatMap((route) => matches(route, /\.command =\s*"([^"]+)"/g));
  assert.ok(commands.length > 80);
  const words = commands.flatMap((command) => command.split(/ (.*)/, 2));
  assert.deepEqual(
    words.filter((word) => !named.includes(word)),
    [],
  );
});
