import { Refusal } from '../../shared/problem';

/** One row of a command's option table, which gives its parser, its help and its reference page. */
export interface Option {
  short?: string;
  /** Names the value in the help; without it the option is a flag. */
  value?: string;
  /** The value may be left out, and so must be attached: `-Skey`, `--thread=deep`. */
  optional?: boolean;
  /** The row's key is only a name for the code, not a long option. */
  shortOnly?: boolean;
  /** Refuse the `--no-` form. */
  fixed?: boolean;
  /** Null keeps an old spelling out of the help. */
  help: string | null;
}

export type OptionTable<Name extends string = string> = Record<Name, Option>;

export interface Given<Name extends string> {
  name: Name;
  negated: boolean;
  value: string | null;
}

export class UsageError extends Refusal {
  constructor(message: string, next = 'Add --help to see the options.') {
    super({ code: 'usage', message, next });
  }
}

/** `-h` among the options. */
export class HelpRequest extends Refusal {
  constructor() {
    super({ code: 'help', message: 'Help was asked for.', next: '' });
  }
}

export class Arguments<Name extends string> {
  /** Every option, in the order given. */
  readonly given: Given<Name>[] = [];
  readonly operands: string[] = [];
  /** How many operands came before `--`, if there was one. */
  separator: number | null = null;

  /** The last mention wins; undefined leaves the choice to the configuration. */
  flag(name: Name): boolean | undefined {
    const last = this.given.filter((option) => option.name === name).at(-1);
    return last && !last.negated;
  }

  /** The values given since the last `--no-` form. */
  values(name: Name): string[] {
    let values: string[] = [];
    for (const option of this.given) {
      if (option.name !== name) continue;
      if (option.negated) values = [];
      else if (option.value !== null) values.push(option.value);
    }
    return values;
  }

  value(name: Name): string | undefined {
    return this.values(name).at(-1);
  }
}

type Spelling<Name extends string> = { text: string; name: Name; negated: boolean };

function spellings<Name extends string>(table: OptionTable<Name>): Spelling<Name>[] {
  return (Object.keys(table) as Name[])
    .filter((name) => !table[name].shortOnly)
    .flatMap((name) => {
      const plain = { text: name, name, negated: false };
      const opposite = name.startsWith('no-') ? name.slice(3) : `no-${name}`;
      const negations = table[name].fixed || opposite in table ? [] : [...new Set([opposite, `no-${name}`])];
      return [plain, ...negations.map((text) => ({ text, name, negated: true }))];
    });
}

/** Git accepts any beginning of a long option that fits only one. */
function findLong<Name extends string>(table: OptionTable<Name>, text: string): Spelling<Name> | undefined {
  const fitting = spellings(table).filter((spelling) => spelling.text.startsWith(text));
  const exact = fitting.find((spelling) => spelling.text === text);
  if (exact ?? fitting.length < 2) return exact ?? fitting[0];
  const [first, second] = fitting.slice(-2).map((spelling) => spelling.text);
  throw new UsageError(`ambiguous option: ${text} (could be --${first} or --${second})`);
}

/**
 * Reads arguments as git's commands do: options anywhere before `--`, short ones bundled, long ones
 * abbreviated or negated. With `unknown: 'keep'`, options outside the table become operands.
 */
export function parseArguments<Name extends string>(
  table: OptionTable<Name>,
  argv: readonly string[],
  unknown: 'refuse' | 'keep' = 'refuse',
): Arguments<Name> {
  const parsed = new Arguments<Name>();
  let index = 0;

  function nextValue(label: string): string {
    const value = argv[++index];
    if (value === undefined) throw new UsageError(`${label} requires a value`, '');
    return value;
  }

  function passOver(argument: string, complaint: string): void {
    if (unknown === 'refuse') throw new UsageError(complaint);
    parsed.operands.push(argument);
  }

  function readLong(body: string): void {
    const equals = body.indexOf('=');
    const text = equals < 0 ? body : body.slice(0, equals);
    const found =
      unknown === 'keep' ? spellings(table).find((one) => one.text === text) : findLong(table, text);
    if (!found) return passOver(`--${body}`, `unknown option \`${body}'`);
    const { name, negated } = found;
    const takesValue = !negated && table[name].value !== undefined;
    let value = equals < 0 ? null : body.slice(equals + 1);
    if (value !== null && !takesValue) throw new UsageError(`option \`${found.text}' takes no value`, '');
    if (value === null && takesValue && !table[name].optional) value = nextValue(`option \`${name}'`);
    parsed.given.push({ name, negated, value });
  }

  function readShort(letters: string): void {
    const letter = letters.charAt(0);
    const rest = letters.slice(1);
    const name = (Object.keys(table) as Name[]).find((key) => table[key].short === letter);
    if (name === undefined && letters === 'h') throw new HelpRequest();
    if (name === undefined) return passOver(`-${letters}`, `unknown switch \`${letter}'`);
    const { value, optional } = table[name];
    if (value === undefined) {
      parsed.given.push({ name, negated: false, value: null });
      if (rest) readShort(rest);
    } else {
      parsed.given.push({
        name,
        negated: false,
        value: rest || (optional ? null : nextValue(`switch \`${letter}'`)),
      });
    }
  }

  /** A long option with one dash would be read as a run of short ones. */
  function refuseLoneDash(word: string): void {
    const shorts = Object.values<Option>(table).filter(({ short }) => short === word[0]);
    if (unknown === 'keep' || word.length < 3 || shorts.some(({ value }) => value !== undefined)) return;
    if (spellings(table).some(({ text }) => text.startsWith(word)))
      throw new UsageError(`did you mean \`--${word}\` (with two dashes)?`, '');
  }

  for (let ended = false; index < argv.length; index++) {
    const argument = argv[index] ?? '';
    if (argument === '--' && parsed.separator === null) {
      parsed.separator = parsed.operands.length;
      ended = true;
    } else if (ended || argument === '-' || !argument.startsWith('-')) parsed.operands.push(argument);
    else if (argument === '--end-of-options') ended = true;
    else if (argument.startsWith('--')) readLong(argument.slice(2));
    else {
      refuseLoneDash(argument.slice(1));
      readShort(argument.slice(1));
    }
  }
  return parsed;
}
