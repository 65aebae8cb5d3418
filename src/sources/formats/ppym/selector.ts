import { parseVersion, semver, type Version } from "./version.ts";

type Test = (version: Version) => boolean;

export interface Selector {
  readonly text: string;
  /** Asks for a version of ppym's. No other text is accepted. */
  readonly accepts: (version: string) => boolean;
}

export const SELECTOR_HINT =
  'A selector is "*", "1.2.3", ">=1.2", "~1.2", "^1.2", "1.x" or "1.0 - 2.0", or several with "||".';

const PATTERN = /^((?:x|\d+)(?:\.(?:x|\d+)){0,2})(?:-([\w.-]+))?$/;

function inRange(range: string): Test {
  return ({ translated }) => semver().satisfies(translated, range, { includePrerelease: true });
}

/** `semver` would read a short bound as a range, so each one is written out. Only ppym's equality counts the build. */
function comparison(operator: string, bound: Version): Test {
  const { translated, numbers, build } = bound;
  const isBelow = inRange(`<${translated}`);
  const isEqual: Test = (version) => version.translated === translated && version.build === build;
  const tests: Record<string, Test> = {
    "=": isEqual,
    "<": isBelow,
    "<=": (version) => isBelow(version) || isEqual(version),
    ">": (version) => !isBelow(version) && !isEqual(version),
    ">=": inRange(`>=${translated}`),
    "~": inRange(`>=${translated} <${numbers[0]}.${numbers[1] + 1}.0-0`),
    "^": inRange(`>=${translated} <${numbers[0] + 1}.0.0-0`),
  };
  return tests[operator]!;
}

/** No range can say `x.9.1`, so a pattern is matched place by place. */
function pattern(text: string): Test | undefined {
  const [, dotted, tag = "x"] = PATTERN.exec(text) ?? [];
  if (dotted === undefined || !(dotted.includes("x") || text === `${dotted}-x`) || text === "x") return undefined;
  const places = dotted.split(".");
  return ({ numbers, prerelease }) =>
    places.every((place, i) => place === "x" || Number(place) === numbers[i]) && (tag === "x" || tag === prerelease);
}

function alternative(text: string): Test | undefined {
  if (text === "*") return () => true;
  const words = text.split(/\s+/);
  if (words.length === 3 && words[1] === "-") {
    const [low, high] = [parseVersion(words[0]!), parseVersion(words[2]!)];
    return low && high && ((version) => comparison(">=", low)(version) && comparison("<=", high)(version));
  }
  const operator = /^([<>]=?|[=~^])/.exec(text)?.[0];
  const bound = parseVersion(text.slice(operator?.length).trim());
  return pattern(text) ?? (bound && comparison(operator ?? "=", bound));
}

export function parseSelector(written: string): Selector | undefined {
  const text = written.trim();
  const pieces = text.split("||").map((piece) => piece.trim());
  if (pieces.length > 1 && pieces.at(-1) === "") pieces.pop();
  const tests = pieces.map(alternative);
  if (!tests.every((test) => test !== undefined)) return undefined;
  const accepts = (candidate: string): boolean => {
    const version = parseVersion(candidate);
    return version !== undefined && tests.some((test) => test(version));
  };
  return { text, accepts };
}
