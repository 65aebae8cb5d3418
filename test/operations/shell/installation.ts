import fs from "node:fs";
import { join } from "node:path";
import { ROOT, Sandbox, type RunOptions } from "../../harness/sandbox.ts";
import { pathOf } from "./shells.ts";

/** A sandbox with a wiz of its own, which notes each start of Node, whatever a load does to _WIZ_NODE. */
export class OwnWizSandbox extends Sandbox {
  readonly program = this.path("wiz/bin/wiz");

  constructor(...definitions: object[]) {
    super(...definitions);
    for (const name of ["bin", "shell", "dist", "package.json"]) {
      fs.cpSync(join(ROOT, name), this.path(`wiz/${name}`), { recursive: true });
    }
    fs.symlinkSync(join(ROOT, "node_modules"), this.path("wiz/node_modules"));
    const noting = `require("node:fs").appendFileSync(${JSON.stringify(this.write("starts", ""))}, ".");\n`;
    this.write("wiz/dist/start.cjs", noting + fs.readFileSync(join(ROOT, "dist/start.cjs"), "utf8"));
    this.env.PATH = `${this.path("wiz/bin")}:${process.env.PATH}`;
  }

  override wiz(args: readonly string[], options?: RunOptions) {
    return this.run(this.program, args, options);
  }

  starts() {
    return this.read("starts").length;
  }

  /** From now on, whatever needs Node fails with a message. */
  takeNodeAway() {
    fs.rmSync(this.path("wiz/dist/start.cjs"));
  }

  /** Installs another build in its place, in which each of these texts has a letter more. */
  upgrade(...texts: string[]) {
    const [build] = fs.readdirSync(this.path("wiz/dist")).flatMap((name) => /^\w+(?=-.*\.code$)/.exec(name) ?? []);
    for (const file of ["start", "wiz", "rez", "rest"].map((name) => `wiz/dist/${name}.cjs`)) {
      const code = fs.readFileSync(this.path(file), "latin1");
      const changed = [build, ...texts].reduce((all, text) => all.replaceAll(text, `${text}x`), code);
      fs.writeFileSync(this.path(file), changed, "latin1");
    }
  }

  /** As on Red Hat's systems and macOS, where sh is bash. */
  useBashForSh() {
    fs.symlinkSync(pathOf("bash"), `${this.folder("bash")}/sh`);
    fs.writeFileSync(this.program, fs.readFileSync(this.program, "utf8").replace("/bin/sh", this.path("bash/sh")));
  }

  /** As macOS does on the way into /bin/sh. */
  stripLibraryPaths() {
    const stripping = "\nunset DYLD_LIBRARY_PATH DYLD_FRAMEWORK_PATH DYLD_PRINT_LIBRARIES\n";
    fs.writeFileSync(this.program, fs.readFileSync(this.program, "utf8").replace("\n", stripping));
  }

  /** The files in the cache that hold this text. */
  cachedWith(text: string) {
    return this.run("grep", ["-rlFe", text, this.path("home/.cache")]).stdout;
  }
}
