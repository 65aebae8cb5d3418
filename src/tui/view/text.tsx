import { Box, Text, type TextProps } from "ink";
import { createContext, useContext, type ReactNode } from "react";
import { fit, lineWidth, type Line, type Tone } from "../state/text/line.ts";

export interface Theme {
  readonly tones: Readonly<Record<Tone, TextProps>>;
  /** The character of a horizontal line. */
  readonly rule: string;
}

/** The terminal's own palette, which suits a light background as well as a dark one. */
const COLOURS: Theme["tones"] = {
  plain: {},
  quiet: { dimColor: true },
  strong: { bold: true },
  accent: { color: "cyan" },
  match: { color: "green", bold: true, underline: true },
  good: { color: "green" },
  bad: { color: "red" },
  warning: { color: "yellow" },
  caret: { inverse: true },
};

const NO_COLOURS: Theme["tones"] = {
  ...COLOURS,
  ...{ quiet: {}, accent: {}, good: {}, bad: { bold: true }, warning: {} },
  match: { bold: true, underline: true },
};

export function themeFor({ NO_COLOR, LC_ALL, LC_CTYPE, LANG }: NodeJS.ProcessEnv): Theme {
  const isUnicode = /utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || "");
  return { tones: NO_COLOR ? NO_COLOURS : COLOURS, rule: isUnicode ? "─" : "-" };
}

export const ThemeContext = createContext(themeFor({}));

/** One row of the screen. It is cut to size here, because Ink's own cutting is too slow for a keystroke. */
export function Row({ line, columns }: { line: Line; columns: number }): ReactNode {
  const { tones } = useContext(ThemeContext);
  const shown = line.slice(0, line.findLastIndex(([text, tone]) => tone === "caret" || text.trim() !== "") + 1);
  const spans = fit(shown, columns).filter(([text]) => text !== "");
  const styled = spans.map(([text, tone = "plain"], i) =>
    tone === "plain" ? (
      text
    ) : (
      <Text key={i} {...tones[tone]}>
        {text}
      </Text>
    ),
  );
  return <Text>{spans.length > 0 ? styled : " "}</Text>;
}

export function Rows({ lines, columns }: { lines: readonly Line[]; columns: number }): ReactNode {
  return (
    <Box flexDirection="column">
      {lines.map((line, i) => (
        <Row key={i} line={line} columns={columns} />
      ))}
    </Box>
  );
}

/** Lines under a ruled title. */
export function Pane({ title, lines, columns }: { title: Line; lines: readonly Line[]; columns: number }): ReactNode {
  const { rule } = useContext(ThemeContext);
  const name = fit(title, columns - 4);
  const rest = rule.repeat(Math.max(0, columns - 3 - lineWidth(name)));
  return <Rows lines={[[[`${rule} `, "quiet"], ...name, [` ${rest}`, "quiet"]], ...lines]} columns={columns} />;
}
