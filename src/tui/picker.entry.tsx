// The picker's screen. This is the only bundle that loads Ink and React.
import type { SolverThread } from "./solver-thread.ts";
import { readKeys } from "./state/keys.ts";
import type { Outcome, Setup } from "./state/protocol.ts";
import { reduce, type Event } from "./state/reducer.ts";
import { initialState, questionOf } from "./state/state.ts";
import type { Terminal } from "./terminal.ts";
import { Canvas } from "./view/canvas.tsx";
import { screenOf } from "./view/screen.tsx";
import { themeFor } from "./view/text.tsx";

/** Runs until the user has decided. Events that come together, such as fast typing, share one redraw. */
export function pick(setup: Setup, terminal: Terminal, solver: SolverThread): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    const canvas = new Canvas(themeFor(process.env));
    let state = initialState(setup, terminal.size());
    let events: Event[] = [];

    const update = (): void => {
      if (state.outcome) return;
      const cleared = events.some(({ kind }) => kind === "resize") ? canvas.clear() : "";
      state = events.reduce(reduce, state);
      events = [];
      if (state.outcome) return resolve(state.outcome);
      terminal.draw(cleared + canvas.paint(screenOf(state)));
      if (state.loaded) solver.ask(questionOf(state));
    };
    const dispatch = (event: Event): void => {
      if (events.push(event) > 1) return;
      setImmediate(() => {
        try {
          update();
        } catch (error) {
          reject(error instanceof Error ? error : new Error(String(error)));
        }
      });
    };
    const resize = (): void => dispatch({ kind: "resize", size: terminal.size() });

    process.on("SIGWINCH", resize);
    readKeys(terminal.input, (key) => dispatch({ kind: "key", key }));
    solver.listen(dispatch);
    resize();
  });
}
