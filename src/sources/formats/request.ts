import { qualify, type Request } from "../../core/model/request.ts";

/** A request whose versions follow a format's own rules. `wording` tells those rules to people. */
export function foreignRequest(
  namespace: string,
  identifier: string,
  wording = "",
  accepts?: (version: string) => boolean,
): Request {
  const text = `${qualify(namespace, identifier)} ${wording}`.trim();
  return { text, namespace, identifier, variant: undefined, specifiers: [], prerelease: false, accepts };
}

/** The solver knows a request by its identity, so definitions that share a text must share the object. */
export class RequestPool {
  private readonly requests = new Map<string, Request>();

  /** Returns the text to put in a definition. */
  add(request: Request): string {
    if (!this.requests.has(request.text)) this.requests.set(request.text, request);
    return request.text;
  }

  readonly parse = (text: string): Request => this.requests.get(text)!;
}

/** The `environ` that puts folders of the install location in front of path lists. `""` is the location itself. */
export function prepending(lists: Readonly<Record<string, readonly string[]>>): Record<string, string> {
  const entries = Object.entries(lists)
    .filter(([, folders]) => folders.length > 0)
    .map(([name, folders]) => {
      const paths = folders.map((folder) => `\${INSTALL_LOCATION}${folder && `/${folder}`}`);
      return [name, [...paths, `\${${name}}`].join(":")] as const;
    });
  return Object.fromEntries(entries);
}
