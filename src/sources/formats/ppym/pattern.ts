const STAR = "*";

type Step = typeof STAR | ((character: string) => boolean);

/** The inside of `[...]`. */
function characterSet(inside: string): Step {
  const isNegated = inside.startsWith("!");
  const ranges = Array.from(inside.slice(Number(isNegated)).matchAll(/([^])(?:-([^]))?/gu), ([, low, high]) => ({
    low: low!.codePointAt(0)!,
    high: (high ?? low!).codePointAt(0)!,
  }));
  return (character) => {
    const code = character.codePointAt(0)!;
    return ranges.some(({ low, high }) => low <= code && code <= high) !== isNegated;
  };
}

function stepsOf(pattern: string): Step[] {
  return Array.from(pattern.matchAll(/\[(![^][^\]]*|[^!][^\]]*)\]|[^]/gu), ([token, inside]): Step => {
    if (inside !== undefined) return characterSet(inside);
    return token === STAR ? STAR : (character) => token === "?" || character === token;
  });
}

/**
 * Matches whole paths as Python's `fnmatch` does, where `*` also matches `/`. A final `/` takes all below a folder.
 * It goes back to the last star only, so no pattern is slow.
 */
export function matcher(pattern: string): (path: string) => boolean {
  const steps = stepsOf(pattern.endsWith("/") ? `${pattern}*` : pattern);
  return (path) => {
    const characters = Array.from(path);
    let step = 0;
    let retry: { step: number; at: number } | undefined;
    for (let at = 0; at < characters.length;) {
      const current = steps[step++];
      if (current === STAR) retry = { step, at };
      else if (current?.(characters[at]!)) at++;
      else if (retry) [step, at] = [retry.step, ++retry.at];
      else return false;
    }
    return steps.slice(step).every((rest) => rest === STAR);
  };
}
