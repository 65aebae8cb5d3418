// Which of the caller's variables reach a command. docs/launching.md has the same lists.

const names = (...lines: string[]): string[] => lines.join(" ").split(" ");

/** The last two let a wiz inside the environment find the same registries. */
export const ALWAYS_PASSED = names("USER HOME WIZ_CONFIG WIZ_REGISTRY_PATH");

const TERMINAL = names(
  "TERM COLORTERM TERMINFO TERMINFO_DIRS TERMCAP TERM_PROGRAM TERM_PROGRAM_VERSION COLORFGBG NO_COLOR",
  "VTE_VERSION TMUX TMUX_PANE STY",
);

const USER = names(
  "LANG LANGUAGE LC_* TZ SHELL LOGNAME TMPDIR SSH_AUTH_SOCK KRB5CCNAME",
  "DISPLAY WAYLAND_DISPLAY XAUTHORITY DBUS_SESSION_BUS_ADDRESS XDG_*",
);

const SCHEDULERS = names(
  "SLURM_* SLURMD_* SRUN_* SLINGSHOT_*",
  "PBS_* NCPUS OMP_NUM_THREADS",
  "LSB_* LSF_* LS_JOBPID LS_SUBCWD LS_EXEC_T",
  "SGE_* JOB_ID JOB_NAME JOB_SCRIPT NSLOTS NHOSTS NQUEUES PE PE_HOSTFILE QUEUE REQUEST RESTARTED ARC ENVIRONMENT TMP",
  "FLUX_*",
);

const MPI = names(
  "PMI_* PMIX_* OMPI_* OPAL_* ORTE_* PRTE_* HFI_NO_BACKTRACE IPATH_NO_BACKTRACE",
  "HYDRA_* HYDI_* MPICH_* MPIR_* MPI_LOCALRANKID MPI_LOCALNRANKS I_MPI_* MV2_* PALS_*",
  "GFORTRAN_UNBUFFERED_PRECONNECTED",
);

const GPUS = names(
  "CUDA_VISIBLE_DEVICES CUDA_DEVICE_ORDER CUDA_MPS_* NVIDIA_VISIBLE_DEVICES",
  "ROCR_VISIBLE_DEVICES HIP_VISIBLE_DEVICES GPU_DEVICE_ORDINAL ZE_AFFINITY_MASK ONEAPI_DEVICE_SELECTOR",
);

/** What `--pure` omits. */
export const USUALLY_PASSED = [...TERMINAL, ...USER, ...SCHEDULERS, ...MPI, ...GPUS];

/** Names, of which one that ends in `*` stands for all that start that way. */
export class NameList {
  readonly whole: ReadonlySet<string>;
  readonly prefixes: readonly string[];
  /** One search is quicker than a test for each prefix, and a rez resolve asks about a thousand names. */
  private readonly starts: RegExp | undefined;

  constructor(patterns: readonly string[]) {
    this.whole = new Set(patterns.filter((pattern) => !pattern.endsWith("*")));
    this.prefixes = patterns.filter((pattern) => pattern.endsWith("*")).map((pattern) => pattern.slice(0, -1));
    const escaped = this.prefixes.map((prefix) => prefix.replace(/\W/g, "\\$&"));
    this.starts = escaped.length > 0 ? new RegExp(`^(?:${escaped.join("|")})`) : undefined;
  }

  has(name: string): boolean {
    return this.whole.has(name) || (this.starts?.test(name) ?? false);
  }
}
