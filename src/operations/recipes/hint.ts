import { parseRequest } from "../../core/model/request.ts";
import type { Session } from "../../session/session.ts";
import type { RecipeTree } from "../../sources/formats/homelinux/tree.ts";
import { WizError } from "../../support/errors.ts";
import { posixQuoteIfNeeded } from "../../support/text/quote.ts";
import { openTree, standingPlaces } from "./places.ts";

/** The `wiz build` requests for a `wiz use` request that no package meets. */
async function buildRequests(session: Session, tree: RecipeTree, word: string): Promise<string[]> {
  const { namespace, identifier, text } = parseRequest(word);
  const known = (await session.catalog()).namespacesOf(identifier);
  if (known.some((other) => (namespace ?? other) === other)) return [];
  const [name, slot] = identifier.split("@");
  const filter = text.slice(text.indexOf(identifier) + identifier.length).replace(/^\s*\[.*\]/, "");
  // Only comparisons that both kinds of request read alike are passed on.
  const suffix = (slot ? `:${slot}` : "") + (/~=|===|\(/.test(filter) ? "" : filter);
  const found = tree.lookUp(namespace ? `${namespace}/${name}` : name!);
  return found.map((full) => (found.length > 1 || namespace ? full : name!) + suffix);
}

/** Where a requested name is unknown and has a recipe, the same error with a hint that says how to build it. */
export async function withBuildHint(error: WizError, session: Session, words: readonly string[]): Promise<WizError> {
  try {
    const tree = openTree(standingPlaces(session.settings, session.inputs));
    const requests = await Promise.all(
      (words.length > 0 ? words : (session.settings.list("use") ?? [])).map((word) =>
        buildRequests(session, tree, word),
      ),
    );
    const first = requests.flatMap((choices) => choices[0] ?? []);
    if (first.length === 0) return error;
    const command = ["wiz", "build", ...first].map(posixQuoteIfNeeded).join(" ");
    return new WizError(error.message, { code: error.code, hint: `A recipe can build what is missing: ${command}` });
  } catch (other) {
    if (other instanceof WizError) return error;
    throw other;
  }
}
