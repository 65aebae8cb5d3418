import type { StepView } from "../../operations/recipes/build-requests.ts";
import type { BuildRow } from "../../operations/recipes/list-builds.ts";
import type { PlanEntry } from "../../operations/recipes/plan-entries.ts";
import type { Refreshed } from "../../operations/recipes/refresh-versions.ts";
import type { RecipeRow } from "../../operations/recipes/search.ts";
import { flagText } from "../../sources/formats/homelinux/flags.ts";
import { instanceName } from "../../sources/formats/homelinux/recipe.ts";
import { duration } from "../../support/text/counted.ts";
import { printableLine } from "../../support/text/printable.ts";
import type { Table } from "./listings.ts";
import { STDERR, clearStatusLine, isTerminal, print, showStatusLine, styled } from "./print.ts";
import type { TerminalReporter } from "./reporter.ts";
import { printTable } from "./table.ts";

const TICK_MS = 1000;

/** Steps of the default model that have nothing to wait for. */
const QUIET_STEPS = ["manifest", "merge", "module", "clean"];

const STATUS_WORDS = { "to-build": "build", built: "built", host: "host " };

/** The package and the step: one line with a clock on a terminal, and a line for each step in a log. */
export class BuildProgress implements StepView {
  private readonly redraws = isTerminal(STDERR) && process.env.TERM !== "dumb";
  private timer: NodeJS.Timeout | undefined;
  private current = "";
  private detail = "";
  private since = 0;

  constructor(private readonly reporter: TerminalReporter) {}

  show(title: string, step: string, detail = ""): void {
    if (!this.reporter.shows("warning") || QUIET_STEPS.includes(step)) return;
    const text = printableLine(`${title}: ${step}`);
    if (text !== this.current) {
      this.since = Date.now();
      if (!this.redraws) this.reporter.note(text);
    }
    this.current = text;
    this.detail = detail;
    if (!this.redraws) return;
    this.timer ??= setInterval(() => this.draw(), TICK_MS).unref();
    this.draw();
  }

  end(): void {
    clearStatusLine();
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private draw(): void {
    showStatusLine([this.current, this.detail, duration(Date.now() - this.since)].filter(Boolean).join("  "));
  }
}

export function printPlan(packages: readonly PlanEntry[]): void {
  const withSlot = ({ name, slot }: { name: string; slot: string }): string => instanceName(name, slot);
  for (const entry of packages) {
    const title = printableLine(entry.status === "host" ? withSlot(entry) : `${withSlot(entry)} ${entry.version}`);
    const word = styled(entry.status === "to-build" ? "green" : "dim", STATUS_WORDS[entry.status]);
    print(`${word}  ${styled("bold", title)}`);
    const details = {
      flags: Object.entries(entry.flags).map(([flag, state]) => flagText(flag, state)),
      needs: entry.dependencies.map(withSlot),
      options: entry.options,
      module: entry.module ? [entry.module] : [],
    };
    for (const [label, words] of Object.entries(details)) {
      if (words.length > 0) print(`         ${styled("dim", label.padEnd(8))} ${printableLine(words.join(" "))}`);
    }
  }
}

export function printBuilds(builds: readonly BuildRow[]): Promise<void> {
  return printTable(
    ["Package", "Version", "Slot", "Variant", "Prefix"].map((title) => ({ title })),
    builds.map(({ name, version, slot, variant, prefix }) => [name, version, slot, variant, prefix]),
  );
}

export function printRefreshed(recipes: readonly Refreshed[]): Promise<void> {
  return printTable(
    [{ title: "Recipe" }, { title: "Newest" }, { title: "Added", overflow: "cut" }],
    recipes.map(({ name, newest, added }) => [name, newest!, added.join(" ")]),
  );
}

export function recipeTable(rows: readonly RecipeRow[], allVersions: boolean): Table {
  return {
    columns: [{ title: "Buildable with wiz build" }, { title: "Version" }, { title: "Homepage", overflow: "cut" }],
    rows: rows.map(({ name, versions, homepage }) => [
      name,
      allVersions ? versions.join(" ") : versions[0]!,
      homepage ?? "",
    ]),
  };
}
