import type { Option, OptionTable } from './options';

/** What each file in `commands/` exports as `command`. */
export interface Command {
  /** The forms of the call, after `applique`. */
  usage: string[];
  options: OptionTable;
  /** A stand-in for a git command fails as git does: `fatal:` with 128, and 129 for bad usage. */
  standsInForGit?: boolean;
  /** Resolves to the exit code. */
  run: (argv: string[]) => Promise<number>;
}

export function optionSyntax(name: string, { short, shortOnly, value, optional }: Option): string {
  const forms = [short && `-${short}`, !shortOnly && `--${name}`].filter(Boolean).join(', ');
  if (value === undefined) return forms;
  return optional ? `${forms}[${shortOnly ? '' : '='}<${value}>]` : `${forms} <${value}>`;
}

export function columns(rows: [string, string][]): string {
  const width = Math.min(30, Math.max(...rows.map(([left]) => left.length)));
  const indent = `\n${' '.repeat(width + 2)}`;
  return rows
    .map(([left, right]) => `  ${left.padEnd(width)}${left.length > width ? indent : ''}  ${right}\n`)
    .join('');
}

export function usageText({ usage }: Command): string {
  return usage.map((form, index) => `${index === 0 ? 'usage' : '   or'}: applique ${form}\n`).join('');
}

export function helpText(command: Command, summary: string): string {
  const rows = Object.entries(command.options).flatMap(([name, option]): [string, string][] =>
    option.help === null ? [] : [[optionSyntax(name, option), option.help]],
  );
  return `${usageText(command)}\n${summary}.\n${rows.length > 0 ? `\n${columns(rows)}` : ''}`;
}
