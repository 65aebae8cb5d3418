// An environment's variables, for programs other than shells.

type Variables = Readonly<Record<string, string>>;

/** Every reader takes single quotes literally. What they cannot hold gets the escapes of Docker Compose. */
export function dotenv(variables: Variables): string {
  const quote = (text: string): string =>
    /['\n\r]|\\$/.test(text)
      ? `"${text
          .replace(/["\\$]/g, "\\$&")
          .replaceAll("\n", "\\n")
          .replaceAll("\r", "\\r")}"`
      : `'${text}'`;
  return Object.entries(variables)
    .map(([name, text]) => `${name}=${quote(text)}\n`)
    .join("");
}

/** For the file that GitHub Actions names in GITHUB_ENV. */
export function github(variables: Variables): string {
  const entry = ([name, text]: [string, string]): string => {
    if (!/[\n\r]/.test(text)) return `${name}=${text}\n`;
    let end = "WIZ_END";
    while (text.includes(end)) end += "_";
    return `${name}<<${end}\n${text}\n${end}\n`;
  };
  return Object.entries(variables).map(entry).join("");
}
