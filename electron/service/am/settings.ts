import type { ByteString } from '../../../shared/bytes';
import type { QuotedCr } from '../../../shared/mail/mailinfo';
import type { SubjectCleaning } from '../../../shared/mail/subject';
import type { GitConfig } from '../../git/config';
import type { ApplyOptions } from '../apply/settings';
import { fatal } from './failure';
import { isQuotedCr } from './mail-settings';
import { quotedWords, quoteWord } from './shell-words';
import type { StateFolder } from './state-folder';

/** The options that last for the whole session. Null leaves one to the configuration. */
export interface Settings {
  threeWay: boolean;
  quiet: boolean;
  signOff: boolean;
  utf8: boolean;
  messageId: boolean;
  subject: SubjectCleaning;
  scissors: boolean | null;
  quotedCr: QuotedCr | null;
  rerereAutoupdate: boolean | null;
  /** Arguments for `apply`. */
  applyWords: ByteString[];
}

/** The options that git forgets at a stop. */
export interface Choices {
  interactive: boolean;
  empty: 'stop' | 'drop' | 'keep';
  ignoreDate: boolean;
  committerDateIsAuthorDate: boolean;
  /** Empty for the default key, null not to sign; left out, commit.gpgSign decides. */
  signingKey?: string | null;
  resolveMessage: ByteString | null;
  /** The command line owns the grammar of `applyWords`. Refuses bad ones. */
  readApplyWords: (words: ByteString[]) => ApplyOptions;
}

export function configuredSettings(config: GitConfig): Settings {
  return {
    threeWay: config.flag('am.threeway') ?? false,
    quiet: false,
    signOff: false,
    utf8: true,
    messageId: config.flag('am.messageid') ?? false,
    subject: 'all-tags',
    scissors: null,
    quotedCr: null,
    rerereAutoupdate: null,
    applyWords: [],
  };
}

export function overridden(settings: Settings, given: Partial<Settings>): Settings {
  return { ...settings, ...given, applyWords: [...settings.applyWords, ...(given.applyWords ?? [])] };
}

const KEEP_LETTERS = { 'all-tags': 'f', 'patch-tags': 'b', none: 't' };

export function writeSettings(state: StateFolder, settings: Settings): void {
  const writeFlag = (name: string, flag: boolean | null): void =>
    state.writeValue(name, flag === null ? '' : flag ? 't' : 'f');
  writeFlag('threeway', settings.threeWay);
  writeFlag('quiet', settings.quiet);
  writeFlag('sign', settings.signOff);
  writeFlag('utf8', settings.utf8);
  writeFlag('messageid', settings.messageId);
  writeFlag('scissors', settings.scissors);
  if (settings.rerereAutoupdate !== null) writeFlag('rerere-autoupdate', settings.rerereAutoupdate);
  state.writeValue('keep', KEEP_LETTERS[settings.subject]);
  state.writeValue('quoted-cr', settings.quotedCr ?? '');
  state.writeValue('apply-opt', settings.applyWords.map((word) => ` ${quoteWord(word)}`).join(''));
}

export function readSettings(state: StateFolder): Settings {
  const flag = (name: string): boolean | null => {
    const letter = state.readValue(name);
    return letter === '' ? null : letter === 't';
  };
  const keep = state.readValue('keep');
  const quotedCr = state.readValue('quoted-cr');
  const applyWords = quotedWords(state.readValue('apply-opt'));
  if (!applyWords) throw fatal(`could not parse ${state.shown}/apply-opt`);
  return {
    threeWay: flag('threeway') ?? false,
    quiet: flag('quiet') ?? false,
    signOff: flag('sign') ?? false,
    utf8: flag('utf8') ?? false,
    messageId: flag('messageid') ?? false,
    subject: keep === 't' ? 'none' : keep === 'b' ? 'patch-tags' : 'all-tags',
    scissors: flag('scissors'),
    quotedCr: isQuotedCr(quotedCr) ? quotedCr : null,
    rerereAutoupdate: flag('rerere-autoupdate'),
    applyWords,
  };
}
