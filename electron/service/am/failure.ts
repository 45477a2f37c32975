import { Refusal } from '../../../shared/problem';

/** Ends the command as git's `fatal:` does. The message is git's own, so it gets no advice of ours. */
export function fatal(message: string): Refusal {
  return new Refusal({ code: 'fatal', message, next: '' });
}

/** Ends the command with this exit code. Whatever there was to say has been printed. */
export class Exit extends Error {
  constructor(readonly code: number) {
    super(`exit code ${code}`);
  }
}

/** A mailbox could not be split. Git prints each line after `error:`. */
export class SplitError extends Error {
  readonly lines: string[];

  constructor(...lines: string[]) {
    super(lines.join('\n'));
    this.lines = lines;
  }
}
