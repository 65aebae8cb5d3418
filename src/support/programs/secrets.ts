/** Hides the password or token in each URL. */
export function withoutSecrets(text: string): string {
  return text.replace(/\b(https?:\/\/)[^/\s]+@/gi, "$1***@").replace(/(:\/\/[^/\s:@]+:)[^/\s]+@/g, "$1***@");
}
