export const TILDE_HINT = "Write ${HOME} for the home folder.";

/** Whether a shell would expand a `~` in a variable's value: at its start, or at that of an entry in a list. */
export function startsPathWithTilde(value: string): boolean {
  return /(^|:)~([\w.-]*\/|:|$)/.test(value);
}
