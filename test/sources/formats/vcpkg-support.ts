import { CountingSandbox } from "../../harness/counting.ts";

export interface Installed {
  name: string;
  version?: string;
  port?: number;
  feature?: string;
  triplet?: string;
  status?: string;
}

export function statusOf(...entries: Installed[]) {
  const paragraph = ({ name, version = "1.0", port, feature, triplet = "x64-linux", status }: Installed) => [
    `Package: ${name}`,
    feature ? `Feature: ${feature}` : `Version: ${version}`,
    ...(port ? [`Port-Version: ${port}`] : []),
    `Architecture: ${triplet}`,
    "Multi-Arch: same",
    "Description: one line\n    Status: and another",
    `Status: ${status ?? "install ok installed"}\n`,
  ];
  return entries.map((entry) => paragraph(entry).join("\n")).join("\n");
}

/** A project in the working folder, and a vcpkg root beside it. A port is at 1.0 unless it says otherwise. */
export class VcpkgBox extends CountingSandbox {
  constructor(project: object, ports: Record<string, object> = {}) {
    super({ identifier: "tool", environ: { TOOL: "yes" } });
    Object.assign(this.env, { VCPKG_ROOT: this.folder("vcpkg"), VCPKG_DEFAULT_HOST_TRIPLET: "x64-linux" });
    this.write("work/vcpkg.json", project);
    for (const [name, port] of Object.entries(ports)) this.port(`vcpkg/ports/${name}`, name, port);
  }

  port(folder: string, name: string, port: object = {}) {
    const hasVersion = Object.keys(port).some((key) => key.startsWith("version"));
    this.write(`${folder}/vcpkg.json`, { name, ...(!hasVersion && { version: "1.0" }), ...port });
  }

  install(...entries: Installed[]) {
    this.write("work/vcpkg_installed/vcpkg/status", statusOf(...entries));
  }

  check(...args: string[]) {
    const { status, stdout } = this.wiz(["check", "--json", ...args]);
    return { status, ...JSON.parse(stdout).manifests[0] };
  }

  /** The ports that the project needs. */
  needs(...args: string[]) {
    const { error, dependencies } = this.check(...args);
    return error?.message ?? dependencies.map(({ name }) => name).join(" ");
  }

  /** The versions that a project comes to, or its error. */
  versions(project?: object, ...args: string[]) {
    if (project) this.write("work/vcpkg.json", project);
    const { error, dependencies } = this.check(...args);
    if (error) return `${error.file}:${error.line}: ${error.message}\n${error.hint}`;
    return dependencies.map(({ name, wanted }) => `${name} ${wanted}`).join(", ");
  }

  states(...args: string[]) {
    return Object.fromEntries(this.check(...args).dependencies.map(({ name, state }) => [name, state]));
  }
}

export const feature = (...dependencies: unknown[]) => ({ description: "", dependencies });

export const atLeast = (name: string, version: string, more = {}) => ({ name, "version>=": version, ...more });
