import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { capturedCommands } from "../../../../src/operations/authoring/capture/aliases.ts";
import { looksLikeCredential } from "../../../../src/operations/authoring/capture/personal.ts";
import { capturedEnviron, capturedUnset } from "../../../../src/operations/authoring/capture/variables.ts";

type Table = Record<string, string>;

function observed(scripts: string, before: Table, after: Table, aliases: Table = {}, functions: Table = {}) {
  const state = (...tables: Table[]) => {
    const [variables = new Map(), aliases = new Map(), functions = new Map()] = tables.map(
      (table) => new Map(Object.entries(table)),
    );
    return { variables, aliases, functions, undecodable: new Set<string>(), limits: "" };
  };
  const person = { homes: ["/home/ann", "/net/homes/ann"], user: "ann" };
  return { before: state(before), after: state(after, aliases, functions), scripts, person };
}

function captured(name: string, old: string | undefined, text: string, scripts = "") {
  const warnings: string[] = [];
  const before = old === undefined ? {} : { [name]: old };
  const environ = capturedEnviron(observed(scripts, before, { [name]: text }), {
    warn: (message) => warnings.push(message),
  });
  return { value: environ[name], warnings: warnings.join("\n") };
}

test.each([
  ["X=/a:$X", "/a:", "/a:${X}"],
  ['export X="${X}:/a"', ":/a", "${X}:/a"],
  ["X=/a:$X; X=$X:/b", "/a::/b", "/a:${X}:/b"],
  ['export X="${X:+${X}:}/a"', "/a", "${X}:/a"],
  ['export "X=/a${X:+:$X}"', "/a", "/a:${X}"],
  ['X=/a${X:+":$X"}\nX=${X:+$X:}/b:/c', "/a:/b:/c", "/a:${X}:/b:/c"],
  ['X="$(dirname "$0")/a:${X-}"', "/a:", "/a:${X}"],
  ['if [ -z "$X" ]; then X="/a:&"; else X="/a:$X"; fi', "/a:&", "/a:&:${X}"],
  ["X+=:/a", ":/a", "${X}:/a"],
  ['X=$(prepend_path "/a" "${X:-}")', "/a", "/a:${X}"],
  ["pathappend /a X", "/a", "${X}:/a"],
  ['X="$X -O2"', " -O2", "${X} -O2"],
  ["X=/a:/b", "/a:/b", "/a:/b"],
  ["old=$X; X=/a:$old", "/a:", "/a:${X}"],
  ["X=/a; Y=$X/b", "/a", "/a"],
  ["X=/a:", "/a:", "/a:"],
  ["X=${X:-/default}", "/default", "/default"],
  ["MY_X=/a:$X", "/a", "/a"],
  ["", ":0", ":0"],
  ["", "file:///a::b", "file:///a::b"],
  ["", "", ""],
  ["", "/home/ann/a:/home/anna:/mnt/home/ann -I/net/homes/ann", "${HOME}/a:/home/anna:/mnt/home/ann -I${HOME}"],
  ["X=/tmp/$USER.d", "/tmp/ann.d", "/tmp/${USER}.d"],
  ["", "~/a", { literal: "~/a" }],
  ["X='~/a':$X", "~/a:", { join: ["~/a:${X}"] }],
  ["", "a$b", { literal: "a$b" }],
  ["", "cost: 5$", "cost: 5$"],
  ["X='$ORIGIN':$X:~/lib", "$ORIGIN::/home/ann/lib", { join: [{ literal: "$ORIGIN:" }, "${X}:${HOME}/lib"] }],
])("where X was unset, %j that leaves %j is kept as %j", (scripts, text, value) => {
  expect(captured("X", undefined, text, scripts).value).toEqual(value);
});

test.each([
  ["PATH", "/u:/v", "/a:/u:/v:/b", "/a:${PATH}:/b"],
  ["PATH", "/u:/v", "/v:/a:/u", "/v:/a:${PATH}"],
  ["PATH", "/u:/v:/u", "/u:/v", undefined],
  ["PATH", "/u:/v", "/a", "/a"],
  ["MANPATH", "/u::", "/a:/u:", "/a:${MANPATH}"],
  ["MANPATH", ":", "/a::", "/a:${MANPATH}"],
  ["FLAGS", "-g", "-g -O2", "${FLAGS} -O2"],
  ["ROOT", "/opt/a", "/opt/a/b", "/opt/a/b"],
  ["LEVEL", "1", "10", "10"],
  ["TEXINPUTS", undefined, "/a:", "/a:${TEXINPUTS}:"],
  ["XDG_DATA_DIRS", undefined, "/a:/usr/local/share/:/usr/share/", "/a:${XDG_DATA_DIRS}"],
])("%s from %j to %j is kept as %j", (name, old, text, value) => {
  expect(captured(name, old, text)).toEqual({ value, warnings: "" });
});

test.each([
  ["PATH", "/u:/v", "/a:/v", "/a:/v", "takes /u out of PATH"],
  ["PYTHONPATH", undefined, "/a", "/a:${PYTHONPATH}", "extend PYTHONPATH, so the package adds at the front"],
  ["CUDA_PATH", undefined, "/a", "/a", "extend CUDA_PATH, so the package replaces"],
  ["X", undefined, "/scratch/ann", "/scratch/ann", "X holds your user name"],
])("%s from %j to %j gets a warning", (name, old, text, value, warning) => {
  expect(captured(name, old, text)).toEqual({ value, warnings: expect.stringContaining(warning) });
});

test.each([
  ['if [ "${PYTHONPATH+x}" ] ; then\n  export SAVED="${PYTHONPATH}"\nfi\nexport PYTHONPATH=/a', "/a"],
  ['if [ -n "$PYTHONPATH" ]; then SAVED=$PYTHONPATH; fi; PYTHONPATH=/a', "/a"],
  ["SAVED=$PYTHONPATH\nPYTHONPATH=$(tidy /a $SAVED)", "/a:${PYTHONPATH}"],
])("a backup of a list is no addition to it: %j", (scripts, value) => {
  expect(captured("PYTHONPATH", undefined, "/a", scripts).value).toBe(value);
});

test("a value that only goes through a program is not taken to be extended", () => {
  expect(captured("X", undefined, "/a", 'X=$(echo "${X:-}" | tr b a)')).toEqual({ value: "/a", warnings: "" });
});

test("an addition that no unset variable can show gets a warning, whose cure works", () => {
  const scripts = 'if [ -n "$X" ]; then X="$X "; else X=""; fi\nexport X="${X}file:///a"';
  expect(captured("X", undefined, "file:///a", scripts)).toEqual({
    value: "file:///a",
    warnings: expect.stringMatching(/extend X, so the package replaces.*--before set it to \/none/),
  });
  expect(captured("X", "/none", "/none file:///a", scripts)).toEqual({ value: "${X} file:///a", warnings: "" });
});

test("over the old list, a captured one is searched in the order that the code left", () => {
  const list = fc.array(fc.constantFrom("/a", "/b", "/c", "/d", "/e"), { minLength: 1, maxLength: 6 });
  const property = fc.property(list, list, (old, entries) => {
    const value = (captured("PATH", old.join(":"), entries.join(":")).value ?? "${PATH}") as string;
    expect([...new Set(value.replace("${PATH}", old.join(":")).split(":"))]).toEqual([...new Set(entries)]);
  });
  fc.assert(property, { seed: 3, numRuns: 1000 });
});

test("a variable is unset if it has gone, or if the script would always remove it", () => {
  const scripts =
    'unset A tmp\nB=1\nunset B\nif [ -n "$C" ]; then\n  unset C\nfi\nif [ "$1" ]; then\n  unset D\nfi\nunset -f E';
  expect(capturedUnset(observed(scripts, { GONE: "1", OLDPWD: "/" }, {}))).toEqual(["A", "C", "GONE"]);
});

test.each([
  ["ls -l", "ls -l"],
  ['"$ROOT/bin/tool" -x "a b"', '"$ROOT/bin/tool" -x "a b"'],
  ["~/bin/tool /home/ann/x '~/y'", "${HOME}/bin/tool ${HOME}/x '~/y'"],
  ["awk '{ print $1 }'", { literal: "awk '{ print $1 }'" }],
  ["tool !*", "tool"],
  ...["a | b", "a; b", "a > b", "a *.c", "a `b`", 'a "$(b)"', "cd /x", "A=1 b", "a !^", "a 'b", "source x"].map(
    (text) => [text, undefined],
  ),
  ...["a $NOT_EXPORTED", "a $WORDS", "a $ROOT '$1'", "other -x"].map((text) => [text, undefined]),
])("the alias %j is kept as %j", (text, command) => {
  const warnings: string[] = [];
  const seen = observed("", {}, { ROOT: "/r", WORDS: "a b", HOME: "/home/ann" }, { ls: text as string, other: "x" });
  expect(capturedCommands(seen, { warn: (message) => warnings.push(message) }).ls).toEqual(command);
  expect(warnings).toEqual(command ? [] : ["the alias ls needs a shell, and cannot be kept"]);
});

test("a function that only passes its arguments on becomes an alias", () => {
  const functions = { wrap: '\n    /opt/tool -x "$@"\n', two: '\n    setup;\n    tool "$@"\n', none: "tool" };
  const warnings: string[] = [];
  const commands = capturedCommands(observed("", {}, {}, {}, functions), { warn: (message) => warnings.push(message) });
  expect({ commands, warnings }).toEqual({
    commands: { wrap: "/opt/tool -x" },
    warnings: ["the shell functions none and two need a shell, and cannot be kept"],
  });
});

test.each([
  ["AWS_SECRET_ACCESS_KEY", "abcd1234", true],
  ["PGPASSWORD", "abcd", true],
  ["INDEX", "https://ann:abcd@example.org/simple", true],
  ["TOKENIZERS_PARALLELISM", "false", false],
  ["TOKEN_FILE", "/etc/token", false],
  ["LM_LICENSE_FILE", "27000@server", false],
])("%s=%s looks like a credential: %s", (name, text, expected) => {
  expect(looksLikeCredential(name, text)).toBe(expected);
});
