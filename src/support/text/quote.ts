/** One word for sh, bash and zsh, in which nothing is special. */
export function posixQuote(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** For a line that people read and may paste. */
export function posixQuoteIfNeeded(text: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(text) ? text : posixQuote(text);
}

export function isPlainName(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name);
}
