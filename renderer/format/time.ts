const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

const dayOfYear = new Intl.DateTimeFormat(undefined, { day: 'numeric', month: 'short' });
const month = new Intl.DateTimeFormat(undefined, { month: 'short', year: 'numeric' });
const moment = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** A mail's date can be anything, and Intl throws on what no Date can hold. */
function isDate(time: number): boolean {
  return !Number.isNaN(new Date(time).getTime());
}

/** Short, for a list: "5m", "3h", "6d", then the day, and in another year the month. */
export function formatAge(time: number, now = Date.now()): string {
  if (!isDate(time)) return 'undated';
  const age = now - time;
  if (Math.abs(age) < MINUTE) return 'now';
  if (age > 0 && age < HOUR) return `${Math.floor(age / MINUTE)}m`;
  if (age > 0 && age < DAY) return `${Math.floor(age / HOUR)}h`;
  if (age > 0 && age < 14 * DAY) return `${Math.floor(age / DAY)}d`;
  return (new Date(time).getFullYear() === new Date(now).getFullYear() ? dayOfYear : month).format(time);
}

export function formatMoment(time: number): string {
  return isDate(time) ? moment.format(time) : 'undated';
}
