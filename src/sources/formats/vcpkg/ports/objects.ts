import { WizError, reasonOf, systemErrorCode } from "../../../../support/errors.ts";
import type { Environment } from "../../../../support/files/inputs.ts";
import { MAX_FILE_BYTES } from "../../../../support/files/text.ts";
import { gitCall } from "../../../../support/programs/git.ts";
import { startProgram } from "../../../../support/programs/run.ts";

export interface GitObject {
  readonly id: string;
  readonly bytes: Buffer;
}

/** A partial clone would fetch what it lacks, by whatever means its own settings name. */
const OFFLINE = { GIT_NO_LAZY_FETCH: "1", GIT_ALLOW_PROTOCOL: "", GIT_NO_REPLACE_OBJECTS: "1" };

/** Git ends at an object that a partial clone lacks, where any other clone goes on. */
const NOT_FETCHED = /promisor remote|lazy fetching/;

interface Running {
  readonly child: ReturnType<typeof startProgram>;
  readonly output: AsyncIterator<Buffer>;
  /** What went wrong, once it has ended. */
  readonly ending: Promise<unknown>;
}

/** Reads any number of objects from one repository through one git process. Ask for one at a time. */
export class ObjectReader {
  private running: Running | undefined;

  constructor(
    private readonly gitFolder: string,
    private readonly environment: Environment,
  ) {}

  /** `name` is as for `git show`, such as `TREE:vcpkg.json`. */
  async read(name: string): Promise<GitObject | undefined> {
    const { child, output, ending } = (this.running ??= this.start());
    child.stdin!.write(`${name}\n`);
    let got = Buffer.alloc(0);
    for (let next; !(next = await output.next()).done;) {
      got = Buffer.concat([got, next.value]);
      const start = got.indexOf("\n") + 1;
      if (start === 0) continue;
      const [, id, size] = /^(\w+) \w+ (\d+)\n$/.exec(got.toString("latin1", 0, start)) ?? [];
      if (!id) return undefined;
      if (Number(size) > MAX_FILE_BYTES) throw this.failure(`${name} is larger than ${MAX_FILE_BYTES >> 20} MiB`);
      if (got.length > start + Number(size)) return { id, bytes: got.subarray(start, -1) };
    }
    this.close();
    const cause = await ending;
    if (NOT_FETCHED.test(String(cause))) return undefined;
    throw this.failure(cause);
  }

  /** A later `read` starts another process. */
  close(): void {
    this.running?.child.stdin!.destroy();
    this.running?.child.stdout!.destroy();
    this.running = undefined;
  }

  private start(): Running {
    const [args, env] = gitCall([`--git-dir=${this.gitFolder}`, "cat-file", "--batch"], this.environment);
    const child = startProgram("git", args, { cwd: "/", env: { ...env, ...OFFLINE } });
    let said = "";
    child.stderr!.on("data", (chunk: Buffer) => (said += chunk.toString()));
    // Its ending tells why it took no more.
    child.stdin!.on("error", () => undefined);
    const ending = new Promise((resolve) => {
      child.on("error", resolve).on("close", () => resolve(said.replace(/^fatal: /m, "").trim() || "git ended early"));
    });
    return { child, output: child.stdout![Symbol.asyncIterator](), ending };
  }

  private failure(cause: unknown): WizError {
    if (systemErrorCode(cause) === "ENOENT") {
      return new WizError("git is not on PATH", { code: "no-git", hint: "Install it: a baseline is read with git." });
    }
    const hint = 'Check that repository and its permissions, as with "git fsck".';
    return new WizError(`cannot read ${this.gitFolder}: ${reasonOf(cause)}`, { code: "unreadable-file", hint });
  }
}
