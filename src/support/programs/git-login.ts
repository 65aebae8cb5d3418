import { unescape } from "node:querystring";
import type { Environment } from "../files/inputs.ts";

/** One way to reach a remote, with nothing secret in the arguments of git or of the helpers that it starts. */
export interface Access {
  readonly url: string;
  readonly settings: readonly string[];
  readonly environment: Environment;
}

const HELPER = `!f() { [ "$1" != get ] || printf 'username=%s\\npassword=%s\\n' "$WIZ_GIT_USER" "$WIZ_GIT_PASSWORD"; }; f`;

/** In the order in which git would try them, if the login were left in the URL. */
export function accessesTo(given: string, environment: Environment): Access[] {
  const [, scheme, user, password, host, path] =
    /^([^/:]+):\/\/([^/:]*?)(?::([^/]*))?@([^/@]*)([^]*)$/.exec(given) ?? [];
  if (scheme === undefined) return [{ url: given, settings: [], environment }];
  // ssh needs the name, and can take no password from a URL.
  if (!/^(ht|f)tps?$/i.test(scheme)) return [{ url: `${scheme}://${user}@${host}${path}`, settings: [], environment }];

  const url = `${scheme}://${host}${path}`;
  const section = `credential.${scheme}://${host}`;
  const name = unescape(user!);
  const asWritten = {
    url,
    // The empty value keeps the user's own helpers from answering first, and from storing this login.
    settings: [`${section}.helper=`, `${section}.helper=${HELPER}`],
    environment: { ...environment, WIZ_GIT_USER: name, WIZ_GIT_PASSWORD: unescape(password ?? "") },
  };
  if (password !== undefined) return [asWritten];
  // If the name is no token, then the user's helpers or the terminal give its password.
  const count = Number(environment.GIT_CONFIG_COUNT) || 0;
  const named = { [`GIT_CONFIG_KEY_${count}`]: `${section}.username`, [`GIT_CONFIG_VALUE_${count}`]: name };
  return [
    asWritten,
    { url, settings: [], environment: { ...environment, ...named, GIT_CONFIG_COUNT: `${count + 1}` } },
  ];
}
