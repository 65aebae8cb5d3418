export interface Tool {
  readonly identifier: string;
  /** Its main program, whose file may also have a version at the end of its name. */
  readonly program: string;
  /** Programs that come with it. */
  readonly companions?: readonly string[];
  /** More names for some of those. */
  readonly synonyms?: (version: string) => Record<string, string>;
  readonly versionArgs: readonly string[];
  /** Its first group is the version, in what the program prints. */
  readonly versionPattern: RegExp;
  /**
   * Where its installations keep their programs. `*` is any folder. `${NAME:-DEFAULT}` at the start is a variable, and
   * `~` the home folder.
   */
  readonly folders?: readonly string[];
}

export const TOOLS: readonly Tool[] = [
  {
    identifier: "python",
    program: "python",
    synonyms: (version) => ({ [`python${version.split(".")[0]}`]: "python" }),
    versionArgs: ["--version"],
    versionPattern: /^Python (\d+\.\d+(?:\.\d+)?(?:(?:a|b|rc)\d+)?)/m,
    folders: ["${PYENV_ROOT:-~/.pyenv}/versions/*/bin"],
  },
  {
    identifier: "node",
    program: "node",
    companions: ["npm", "npx"],
    versionArgs: ["--version"],
    versionPattern: /^v(\d+\.\d+\.\d+(?:-rc\.\d+|-nightly|-pre)?)/m,
    folders: ["${NVM_DIR:-~/.nvm}/versions/node/*/bin"],
  },
  {
    identifier: "gcc",
    program: "gcc",
    companions: ["g++", "gfortran"],
    synonyms: () => ({ cc: "gcc", "c++": "g++" }),
    versionArgs: ["--version"],
    // On macOS gcc is a name for clang, whose first line has another shape.
    versionPattern: /^\S*gcc\S* \(.*?\) (\d+\.\d+\.\d+)/,
  },
  {
    identifier: "clang",
    program: "clang",
    companions: ["clang++"],
    versionArgs: ["--version"],
    versionPattern: /clang version (\d+\.\d+(?:\.\d+)?(?:git|-rc\d+)?)/,
  },
  {
    identifier: "java",
    program: "java",
    companions: ["javac", "jar"],
    versionArgs: ["-version"],
    // Up to Java 8, "1.8.0_392" stands for 8.0.392.
    versionPattern: /^(?:openjdk|java) version "(?:1\.)?(\d[\d._]*(?:-ea)?)/m,
    folders: [
      "${JAVA_HOME:-}/bin",
      "/usr/lib/jvm/*/bin",
      "/usr/lib64/jvm/*/bin",
      "/usr/java/*/bin",
      "/Library/Java/JavaVirtualMachines/*/Contents/Home/bin",
      "~/Library/Java/JavaVirtualMachines/*/Contents/Home/bin",
      "${SDKMAN_DIR:-~/.sdkman}/candidates/java/*/bin",
    ],
  },
  {
    identifier: "go",
    program: "go",
    companions: ["gofmt"],
    versionArgs: ["version"],
    versionPattern: /^go version go(\d+(?:\.\d+)*(?:(?:rc|beta)\d+)?)/m,
    folders: ["/usr/local/go/bin", "~/sdk/*/bin"],
  },
  {
    identifier: "rust",
    program: "rustc",
    companions: ["cargo", "rustdoc"],
    versionArgs: ["--version"],
    versionPattern: /^rustc (\d+\.\d+\.\d+(?:-nightly|-dev|-beta(?:\.\d+)?)?)/m,
    folders: ["${RUSTUP_HOME:-~/.rustup}/toolchains/*/bin"],
  },
  {
    identifier: "cmake",
    program: "cmake",
    companions: ["ctest", "cpack"],
    versionArgs: ["--version"],
    versionPattern: /^cmake\d* version (\d+\.\d+\.\d+(?:-rc\d+)?)/m,
  },
  {
    identifier: "perl",
    program: "perl",
    versionArgs: ["-v"],
    versionPattern: /^This is perl.*?\bv(\d+\.\d+\.\d+)/m,
  },
  {
    identifier: "ruby",
    program: "ruby",
    companions: ["gem", "irb"],
    versionArgs: ["--version"],
    versionPattern: /^ruby (\d+\.\d+\.\d+(?:(?:preview|rc)\d+|dev)?)/m,
    folders: ["${RBENV_ROOT:-~/.rbenv}/versions/*/bin"],
  },
];
