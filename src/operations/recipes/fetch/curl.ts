import { outputOf, type Surroundings } from "../../../support/programs/run.ts";

const CONNECT_SECONDS = 30;
const STALL_SECONDS = 60;

/** curl knows the proxies, certificates and passwords that a site has set up. Returns the body, unless it is saved. */
export async function curl(url: string, extra: readonly string[], around: Surroundings): Promise<string> {
  const args = [
    ...["--fail", "--silent", "--show-error", "--globoff", "--location"],
    ...["--proto", "=http,https,ftp,ftps,file"],
    ...["--proto-redir", url.startsWith("https:") ? "=https,ftps" : "=http,https,ftp,ftps"],
    ...["--connect-timeout", String(CONNECT_SECONDS), "--speed-limit", "1", "--speed-time", String(STALL_SECONDS)],
  ];
  try {
    // Every user can read a program's arguments, and the address may hold a token.
    const input = `url = "${url.replace(/["\\]/g, "\\$&").replace(/[\r\n]/g, encodeURIComponent)}"\n`;
    return await outputOf("curl", [...args, ...extra, "--config", "-"], { ...around, options: { input } });
  } catch (error) {
    throw new Error((error as Error).message.replace(/^curl: \(\d+\) /, ""), { cause: error });
  }
}
