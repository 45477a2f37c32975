// The format.* and i18n.* configuration, and the rules that it shares with the command line.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { lowerAscii, type ByteString } from '../../../shared/bytes';
import { parsePerson } from '../../../shared/mail/write/person';
import { defaultMailOptions } from '../../../shared/mail/write/series';
import {
  COVER_MODES,
  type CoverMode,
  type MailOptions,
  type Recipients,
} from '../../../shared/mail/write/types';
import { toText } from '../../../shared/utf8';
import { asFlag, configFlag, type GitConfig } from '../../git/config';
import type { Repository } from '../../git/repository';
import { installedVersion } from '../../git/version';
import { errorWords } from '../../platform/system-error';
import { configuredTrailers } from '../am/mail-settings';
import { cannotFormat, type FormatSettings, type SeriesRequest } from './request';

const FIX_CONFIG = 'Correct it with `git config`.';

/** A `To: ` or `Cc: ` header joins the other recipients. */
export function addHeader(recipients: Recipients, header: ByteString): void {
  let end = header.length;
  while (header[end - 1] === '\n') end--;
  const line = header.slice(0, end);
  const name = lowerAscii(line.slice(0, 4));
  if (name === 'to: ') recipients.to.push(line.slice(4));
  else if (name === 'cc: ') recipients.cc.push(line.slice(4));
  else recipients.headers.push(line);
}

export function parseCoverMode(word: string): CoverMode {
  const mode = word === 'default' ? 'message' : COVER_MODES.find((known) => known === word);
  if (mode) return mode;
  throw cannotFormat(`${word}: invalid cover from description mode`, 'Use message, subject, auto or none.');
}

export function parseSender(ident: ByteString): NonNullable<MailOptions['from']> {
  const person = parsePerson(ident);
  if (person) return { name: person.name, email: person.email };
  throw cannotFormat(`invalid ident line: ${toText(ident)}`, 'Write the sender as Name <address>.');
}

export function badConfig(key: string): Error {
  return cannotFormat(`bad config variable '${key}'`, FIX_CONFIG);
}

/** A whole number, as git reads one from its configuration. */
export function configNumber(key: string, value: ByteString): number {
  const [, digits, unit = ''] = /^([-+]?\d+)([kmg]?)$/.exec(lowerAscii(value)) ?? [];
  if (digits !== undefined) return Number(digits) * 1024 ** ['', 'k', 'm', 'g'].indexOf(unit);
  throw cannotFormat(`bad numeric config value '${toText(value)}' for '${key}': invalid unit`, FIX_CONFIG);
}

/** A relative path in the configuration starts at the top of the work tree. */
export function configPath({ place }: Repository, value: ByteString): string {
  return path.resolve(
    place.cwd,
    toText(value).replace(/^~(?=\/|$)/, () => os.homedir()),
  );
}

interface Entry {
  word: string;
  /** Undefined if the value is no boolean. */
  maybe: boolean | undefined;
  flag: () => boolean;
  text: () => ByteString;
}

function entryOf(key: string, value: ByteString | null): Entry {
  return {
    word: lowerAscii(value ?? ''),
    maybe: asFlag(value),
    flag: () => configFlag(key, value),
    text() {
      if (value === null)
        throw cannotFormat(
          key === 'format.headers' ? `${key} without value` : `missing value for '${key}'`,
          FIX_CONFIG,
        );
      return value;
    },
  };
}

type Readers = Record<string, (entry: Entry) => unknown>;

function mailReaders(mail: MailOptions, gitVersion: string): Readers {
  return {
    headers: ({ text }) => addHeader(mail, text()),
    to: ({ text }) => mail.to.push(text()),
    cc: ({ text }) => mail.cc.push(text()),
    subjectprefix: ({ text }) => (mail.subjectPrefix = text()),
    suffix: ({ text }) => (mail.suffix = text()),
    filenamemaxlength: ({ text }) => (mail.maxFileName = configNumber('format.filenamemaxlength', text())),
    numbered: ({ word, flag }) => (mail.numbered = word === 'auto' ? mail.numbered || word : flag()),
    attach: ({ word, text }) =>
      (mail.attachment = { boundary: word ? text() : gitVersion, disposition: 'attachment' }),
    thread: ({ word, flag }) =>
      (mail.thread = word === 'deep' ? word : word === 'shallow' || flag() ? 'shallow' : null),
    signoff: ({ flag }) => (mail.signOff = flag()),
    from: ({ maybe, text }) =>
      (mail.from = maybe === undefined ? parseSender(text()) : maybe ? 'committer' : null),
    forceinbodyfrom: ({ flag }) => (mail.forceInBodyFrom = flag()),
    encodeemailheaders: ({ flag }) => (mail.encodeHeaders = flag()),
    coverfromdescription: ({ word, text }) => (mail.coverMode = parseCoverMode(word && toText(text()))),
  };
}

function otherReaders(settings: FormatSettings, repository: Repository): Readers {
  const { request } = settings;
  return {
    coverletter: ({ word, flag }) => (request.coverLetter = word === 'auto' ? word : flag()),
    useautobase: ({ word, flag }) =>
      (request.base = word === 'whenable' ? 'when-able' : flag() ? 'auto' : null),
    notes: ({ maybe, text }) =>
      request.notesOptions.push(
        maybe === undefined ? `--notes=${toText(text())}` : maybe ? '--notes' : '--no-notes',
      ),
    outputdirectory: ({ text }) => (settings.outputDirectory = toText(text())),
    signaturefile: ({ text }) =>
      (settings.signatureFile = { path: configPath(repository, text()), name: toText(text()) }),
    signature({ text }) {
      settings.mail.signature = text();
      settings.signatureChosen = true;
    },
  };
}

function defaultRequest(config: GitConfig): SeriesRequest {
  return {
    revisions: [],
    paths: null,
    walkOptions: [],
    diffOptions: [],
    notesOptions: [],
    root: false,
    ignoreIfInUpstream: false,
    always: false,
    diffstat: true,
    binary: true,
    coverLetter: false,
    base: null,
    interdiff: null,
    rangeDiff: null,
    creationFactor: null,
    encoding: config.get('i18n.logOutputEncoding') ?? config.get('i18n.commitEncoding') ?? 'UTF-8',
  };
}

/** What holds where no option says otherwise. The caller may change it. */
export async function readFormatSettings(repository: Repository): Promise<FormatSettings> {
  const [config, gitVersion] = await Promise.all([repository.config(), installedVersion()]);
  const settings: FormatSettings = {
    request: defaultRequest(config),
    mail: { ...defaultMailOptions(gitVersion), trailerSettings: configuredTrailers(config) },
    signatureFile: null,
    signatureChosen: false,
    outputDirectory: null,
  };
  const readers = new Map(
    Object.entries({ ...mailReaders(settings.mail, gitVersion), ...otherReaders(settings, repository) }),
  );
  for (const [key, value] of config.entries) {
    if (key.startsWith('format.')) readers.get(key.slice('format.'.length))?.(entryOf(key, value));
  }
  return settings;
}

/**
 * Better defaults for mail that will really be sent: threaded, from the user, in UTF-8, and with
 * paths that `git am` finds whatever the user's diff.* settings are.
 */
export function adaptForSending({ mail, request }: FormatSettings): void {
  mail.thread ??= 'shallow';
  mail.from ??= 'committer';
  if (mail.coverMode === 'message') mail.coverMode = 'auto';
  request.encoding = 'UTF-8';
  request.diffOptions.unshift(
    '--src-prefix=a/',
    '--dst-prefix=b/',
    '--no-relative',
    '--ignore-submodules=none',
  );
}

/** The options to write with, once the signature's file has been read. */
export function mailOptionsOf({ mail, signatureFile, signatureChosen }: FormatSettings): MailOptions {
  if (signatureChosen || signatureFile === null) return mail;
  try {
    return { ...mail, signature: fs.readFileSync(signatureFile.path, 'latin1') };
  } catch (error) {
    throw cannotFormat(
      `unable to read signature file '${signatureFile.name}': ${errorWords(error)}`,
      'Name another file, or correct format.signatureFile.',
    );
  }
}
