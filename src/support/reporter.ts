/** Where remarks go. The command line shows them, and the library collects the warnings. */
export interface Reporter {
  warn(message: string): void;
  /** The warnings so far, whether or not they were shown. */
  readonly raised?: ReadonlySet<string>;
  /** What is being done, for a person who waits. */
  note?(message: string): void;
  info?(message: string): void;
  debug?(message: string): void;
  /** Called often during long work. */
  progress?(label: string, done: number, total: number): void;
  /** Called about every two seconds while a solve goes on. */
  stillSolving?(): void;
}
