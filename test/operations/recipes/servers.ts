import http from "node:http";
import https from "node:https";
import net from "node:net";
import { afterEach } from "@jest/globals";

type Page = string | Buffer | ((response: http.ServerResponse) => void);

const closers: (() => void)[] = [];
afterEach(() => {
  for (const close of closers.splice(0)) close();
});

async function listen(server: net.Server) {
  const sockets = new Set<net.Socket>();
  server.on("connection", (socket) => sockets.add(socket.on("error", () => {})));
  closers.push(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return (server.address() as net.AddressInfo).port;
}

/** Serves pages by path on loopback, and lists the paths that were asked for. */
export async function serveHttp(pages: Record<string, Page>, tls?: { key: string; cert: string }) {
  const asked: string[] = [];
  const answer: http.RequestListener = (request, response) => {
    asked.push(request.url!);
    const page = pages[request.url!];
    if (typeof page === "function") page(response);
    else response.writeHead(page === undefined ? 404 : 200).end(page);
  };
  const port = await listen(tls ? https.createServer(tls, answer) : http.createServer(answer));
  return { url: `${tls ? "https" : "http"}://127.0.0.1:${port}`, asked };
}

/** As much of FTP as lists a folder and fetches a file. */
export async function serveFtp(files: Record<string, string | Buffer>) {
  const port = await listen(
    net.createServer((control) => {
      let folder = "";
      let channel: Promise<net.Socket>;
      const say = (line: string) => control.write(`${line}\r\n`);
      const send = async (data: string | Buffer | undefined) => {
        if (data === undefined) return say("550 No such file");
        say("150 Sending");
        (await channel).end(data, () => say("226 Sent"));
      };
      const commands: Record<string, (argument: string) => unknown> = {
        USER: () => say("230 Welcome"),
        PWD: () => say('257 "/"'),
        TYPE: () => say("200 Fine"),
        QUIT: () => control.end("221 Goodbye\r\n"),
        CWD(name) {
          folder += `${name}/`;
          say("250 Fine");
        },
        async EPSV() {
          const server = net.createServer();
          channel = new Promise((resolve) => server.once("connection", resolve));
          say(`229 Passive (|||${await listen(server)}|)`);
        },
        RETR: (name) => send(files[folder + name]),
        NLST() {
          const inside = Object.keys(files).filter((path) => path.startsWith(folder));
          return send(inside.map((path) => `${path.slice(folder.length).split("/")[0]}\r\n`).join(""));
        },
      };
      say("220 Ready");
      control.on("data", (line) => {
        const [verb, argument = ""] = String(line).trim().split(" ");
        (commands[verb!] ?? (() => say("502 Not here")))(argument);
      });
    }),
  );
  return `ftp://127.0.0.1:${port}`;
}
