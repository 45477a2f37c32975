import type { Person } from '../../shared/api/inbox';

const numbers = new Intl.NumberFormat('en');

export function formatNumber(value: number): string {
  return numbers.format(value);
}

/** "1 patch", "2 patches". */
export function count(value: number, one: string, many = `${one}s`): string {
  return `${formatNumber(value)} ${value === 1 ? one : many}`;
}

/** Ascending numbers as "1, 3–5". */
export function formatRanges(values: number[]): string {
  return values
    .map((value, index) => {
      const continues = values[index - 1] === value - 1;
      if (!continues) return index === 0 ? `${value}` : `, ${value}`;
      return values[index + 1] === value + 1 ? '' : `–${value}`;
    })
    .join('');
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
