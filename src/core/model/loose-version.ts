// The order that pip had before PEP 440. It takes any text, and its metadata still has bounds such as ">=7.*" and ">dev".

/** "@" sorts before every letter, and "final" before "post". */
const WORDS = new Map(Object.entries({ dev: "@", pre: "c", preview: "c", rc: "c", "-": "final-" }));
const FINAL = "*final";
const ZERO = "0".repeat(8);

/** Text that sorts as the version does. A word sorts before any number, and the zeros before a word do not count. */
function looseKey(version: string): string {
  const parts: string[] = [];
  for (const piece of [...(version.toLowerCase().match(/\d+|[a-z]+|-|[^\da-z.-]+/g) ?? []), "final"]) {
    const part = /^\d/.test(piece) ? piece.padStart(ZERO.length, "0") : `*${WORDS.get(piece) ?? piece}`;
    if (part < FINAL) while (parts.at(-1) === `${FINAL}-`) parts.pop();
    if (part.startsWith("*")) while (parts.at(-1) === ZERO) parts.pop();
    parts.push(part);
  }
  return parts.join("\0");
}

/** The operator is one of == != < <= > >=. */
export function holdsLoosely(version: string, operator: string, bound: string): boolean {
  const [left, right] = [looseKey(version), looseKey(bound)];
  if (operator === "!=") return left !== right;
  return operator.includes(left === right ? "=" : left < right ? "<" : ">");
}
