// Dates as git reads them: words and numbers in any order, each filling the field that it fits.
import { lowerAscii, type ByteString } from '../bytes';
import { MONTHS, WEEKDAYS, ZONES } from './date-names';

export interface GitDate {
  /** Since 1970, in UTC. */
  seconds: number;
  /** Minutes east of Greenwich. */
  offset: number;
}

interface Calendar {
  year?: number;
  /** From 0. */
  month?: number;
  day?: number;
}

interface Reading extends Calendar {
  hour?: number;
  minute?: number;
  second?: number;
  offset?: number;
  /** The fields came from a count of seconds, so they are in UTC already. */
  isUtc?: boolean;
}

const SMALLEST_TIMESTAMP = 100_000_000;
const TEN_DAYS = 10 * 24 * 60 * 60;

function secondsOf({ year, month, day = -1, hour, minute, second }: Reading): number | null {
  if (year === undefined || year < 1970 || year > 2099 || month === undefined) return null;
  if (hour === undefined || minute === undefined || second === undefined) return null;
  return Date.UTC(year, month, day, hour, minute, second) / 1000;
}

function fullYear(year: number): number | undefined {
  if (year >= 1970 && year < 2100) return year;
  if (year > 70 && year < 100) return 1900 + year;
  return year < 38 ? 2000 + year : undefined;
}

const isDayOfYear = (month: number, day: number): boolean =>
  month >= 1 && month <= 12 && day >= 1 && day <= 31;

/** Year first. Month and day are kept even when the year is no good. */
function setIsoDate(reading: Reading, year: number, month: number, day: number): boolean {
  if (!isDayOfYear(month, day)) return false;
  const full = fullYear(year);
  Object.assign(reading, { month: month - 1, day }, full !== undefined && { year: full });
  return full !== undefined;
}

/** Year last or missing. The order is a guess, so one that lands in the future is turned down. */
function setGuessedDate(reading: Reading, now: number, month: number, day: number, year?: number): boolean {
  const full = year === undefined ? new Date(now * 1000).getUTCFullYear() : fullYear(year);
  if (!isDayOfYear(month, day) || full === undefined) return false;
  if ((secondsOf({ ...reading, year: full, month: month - 1, day }) ?? 0) > now + TEN_DAYS) return false;
  Object.assign(reading, { month: month - 1, day }, year !== undefined && { year: full });
  return true;
}

function setTime(reading: Reading, hour: number, minute: number, second: number): boolean {
  const valid = hour <= 24 && minute < 60 && second <= 60;
  if (valid) Object.assign(reading, { hour, minute, second });
  return valid;
}

const fractionLength = (text: string): number => /^\.\d+/.exec(text)?.[0].length ?? 0;

/** `10:30:00`, `2026-01-05`, `1/5/26` or `5.1.2026`. Each reader gives the length that it used. */
function readGroup(reading: Reading, text: string, now: number): number {
  const found = /^(\d+)([-:./])(\d+)(?:\2(\d+))?/.exec(text);
  if (!found) return 0;
  const [{ length }, , mark] = found;
  const [a, b, c] = [Number(found[1]), Number(found[3]), found[4] ? Number(found[4]) : undefined];
  if (mark === ':') {
    if (!setTime(reading, a, b, c ?? 0)) return 0;
    const dated = [reading.year, reading.month, reading.day].every((field) => field !== undefined);
    return length + (dated ? fractionLength(text.slice(length)) : 0);
  }
  if (a > 70 && (setIsoDate(reading, a, b, c ?? 0) || setIsoDate(reading, a, c ?? 0, b))) return length;
  const [month, day] = mark === '.' ? [b, a] : [a, b];
  const fits = setGuessedDate(reading, now, month, day, c) || setGuessedDate(reading, now, day, month, c);
  return fits ? length : 0;
}

function setSmallNumber(reading: Reading, value: number, digits: number): void {
  const mayBeYear = digits === 2 && reading.year === undefined;
  if (value >= 1 && value <= 31 && reading.day === undefined) reading.day = value;
  else if (mayBeYear && value < 10 && reading.day !== undefined) reading.year = 2000 + value;
  else if (mayBeYear && value >= 70) reading.year = 1900 + value;
  else if (value >= 1 && value <= 12) reading.month ??= value - 1;
}

function setTimestamp(reading: Reading, seconds: number): void {
  const date = new Date(Math.min(seconds, 1e12) * 1000);
  setTime(reading, date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds());
  const calendar = { year: date.getUTCFullYear(), month: date.getUTCMonth(), day: date.getUTCDate() };
  Object.assign(reading, calendar, { isUtc: true });
}

function readNumber(reading: Reading, text: string, now: number): number {
  const { length } = /^\d+/.exec(text)?.[0] ?? '';
  const value = Number(text.slice(0, length));
  if (value >= SMALLEST_TIMESTAMP && Object.keys(reading).every((key) => key === 'offset')) {
    setTimestamp(reading, value);
    return length;
  }
  const used = readGroup(reading, text, now);
  if (used > 0) return used;
  const pairs = [Math.floor(value / 10000), Math.floor(value / 100) % 100, value % 100] as const;
  if (length === 8) setIsoDate(reading, ...pairs);
  else if (length === 6 && setTime(reading, ...pairs)) return length + fractionLength(text.slice(length));
  else if (length === 4 && value <= 1400) reading.offset ??= pairs[1] * 60 + pairs[2];
  else if (length === 4 && value > 1900 && value < 2100) reading.year = value;
  else if (length <= 2) setSmallNumber(reading, value, length);
  return length;
}

function readWord(reading: Reading, text: string): number {
  const [, letters = '', digit] = /^([a-z]+)(\d?)/.exec(text) ?? [];
  if (digit) return letters.length;
  const begins = (name: string): boolean =>
    name === letters || (letters.length >= 3 && name.startsWith(letters));
  const month = MONTHS.findIndex(begins);
  const zone = WEEKDAYS.some(begins) ? undefined : ZONES.find(({ name }) => begins(name));
  if (month >= 0) reading.month = month;
  else if (zone) reading.offset ??= zone.minutes;
  else if (letters === 'pm') reading.hour = ((reading.hour ?? -1) % 12) + 12;
  else if (letters === 'am' && reading.hour !== undefined) reading.hour %= 12;
  return letters.length;
}

/** `+0100`, `+01:00` or `+01`. */
function readOffset(reading: Reading, text: string): number {
  const [all = '', sign, hours = '', minutes] = /^([-+])(\d\d(?=:)|\d+)(?::(\d*))?/.exec(text) ?? [];
  const digits = hours.length === 2 ? hours + (minutes ?? '00') : hours;
  const [hour, minute] = [Number(digits.slice(0, 2)), Number(digits.slice(2))];
  if (digits.length === 4 && (hours.length === 4 || hours.length === 2) && hour < 24 && minute < 60) {
    reading.offset = (sign === '-' ? -1 : 1) * (hour * 60 + minute) || 0;
  }
  return hours.length === 2 ? all.length : hours.length + 1;
}

function localOffset(wallClock: number): number {
  const wall = new Date(wallClock * 1000).toISOString().slice(0, -1);
  return Math.trunc((wallClock - new Date(wall).getTime() / 1000) / 60);
}

/** Null where git says "invalid date format". A date with no zone is in the local one. `now` is in seconds. */
export function parseDate(date: ByteString, now = Date.now() / 1000): GitDate | null {
  const text = lowerAscii(date.split(/[\0\n]/, 1)[0] ?? '');
  const raw = /^@(\d+) ([-+])(\d\d)(\d\d)$/.exec(text);
  if (raw) {
    const offset = Number(raw[3]) * 60 + Number(raw[4]);
    return { seconds: Number(raw[1]), offset: raw[2] === '-' ? 0 - offset : offset };
  }
  const reading: Reading = {};
  const token = /([a-z])|(\d)|[-+]\d/g;
  for (let found; (found = token.exec(text));) {
    const rest = text.slice(found.index);
    const read = found[1] ? readWord : found[2] ? readNumber : readOffset;
    token.lastIndex = found.index + read(reading, rest, now);
  }
  const wallClock = secondsOf(reading);
  if (wallClock === null) return null;
  const offset = reading.offset ?? localOffset(wallClock);
  const seconds = reading.isUtc ? wallClock : wallClock - offset * 60;
  return seconds < 0 ? null : { seconds, offset };
}

function formatOffset(offset: number): string {
  const minutes = Math.abs(offset);
  return (offset < 0 ? '-' : '+') + String(Math.floor(minutes / 60) * 100 + (minutes % 60)).padStart(4, '0');
}

/** As a commit has it: `1767603600 +0100`. */
export function formatRawDate({ seconds, offset }: GitDate): string {
  return `${seconds} ${formatOffset(offset)}`;
}

/** As a mail has it: `Mon, 5 Jan 2026 10:00:00 +0100`. A commit may spell its zone in a way of its own. */
export function formatMailDate({ seconds, offset }: GitDate, zone = formatOffset(offset)): string {
  return new Date((seconds + offset * 60) * 1000).toUTCString().replace(', 0', ', ').replace('GMT', zone);
}
