import type { Person } from '../../shared/api/inbox';

const numbers = new Intl.NumberFormat('en');

export function formatNumber(value: number): string {
  return numbers.format(value);
}

/** "1 patch", "2 patches". */
export function count(value: number, one: string, many = `${one}s`): string {
  return `${formatNumber(value)} ${value === 1 ? one : many}`;
}

/** The first and last of each run of consecutive numbers. */
export function runsOf(ascending: number[]): [number, number][] {
  const runs: [number, number][] = [];
  for (const value of ascending) {
    const run = runs.at(-1);
    if (run?.[1] === value - 1) run[1] = value;
    else runs.push([value, value]);
  }
  return runs;
}

/** Ascending numbers as "1, 3–5". */
export function formatRanges(values: number[]): string {
  return runsOf(values)
    .map(([first, last]) => (first === last ? `${first}` : `${first}–${last}`))
    .join(', ');
}

export function formatSize(bytes: number): string {
  if (bytes < 1000) return count(bytes, 'byte');
  return bytes < 999_500 ? `${Math.round(bytes / 1000)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

export function nameOf({ name, email }: Person): string {
  return name || email;
}

export function addressOf({ name, email }: Person): string {
  return name ? `${name} <${email}>` : email;
}

export function shortId(commitId: string): string {
  return commitId.slice(0, 10);
}
