/** Up to the last "@" before the host. A password may hold an unescaped "/" or "#", unlike the port in `host:80/x@y`. */
const LOGIN = /(?<=(ssh)?:\/\/)(?:[^\s/?#]*|[^\s/?#:[]*:(?!\d*\/)\S*)@/gi;

/** Less the punctuation that follows a URL in running text. */
const QUERY = /(:\/\/[^\s?#]{0,4096})(\?[^\s#]*[^\s#:;,.'"`)>])/g;

/** Hides the login, and the values of the query, in each URL. Only with ssh is a name alone never a token. */
export function withoutSecrets(text: string): string {
  return text
    .replace(LOGIN, (login, ssh) => (ssh ? login.replace(/:.*/, ":***@") : "***@"))
    .replace(
      QUERY,
      (_, place: string, query: string) => place + query.replace(/([?&](?:[^&=]*=(?!=))?)[^&]+/g, "$1***"),
    );
}
