import fs from 'node:fs';
import path from 'node:path';
import { codecs } from '../../electron/platform/codecs';
import { mailinfo } from '../../shared/mail/mailinfo';
import { infoText, warningText } from '../../shared/mail/mailinfo-report';
import { runGit } from './programs';
import { scratchFolder } from './scratch';

/** Each of git's options, with ours. */
export const MAILINFO_OPTIONS = {
  '-u': {},
  '-k': { subject: 'none' },
  '-b': { subject: 'patch-tags' },
  '-n': { encoding: null },
  '-m': { messageId: true },
  '--scissors': { scissors: true },
  '--quoted-cr=strip': { quotedCr: 'strip' },
  '--quoted-cr=nowarn': { quotedCr: 'nowarn' },
  '--no-inbody-headers': { inBodyHeaders: false },
};

let folder;

/** Of a mail that git refuses, only the refusal is compared. */
export function splitByGit(mail, flags) {
  folder ??= scratchFolder();
  const { code, stdout, stderr } = runGit(['mailinfo', ...flags, 'msg', 'patch'], {
    cwd: folder,
    input: mail,
  });
  if (code !== 0) return { refused: true };
  const [message, patch] = ['msg', 'patch'].map((name) => fs.readFileSync(path.join(folder, name), 'latin1'));
  return { info: stdout, warnings: stderr, message, patch };
}

export function splitByUs(mail, flags) {
  const result = mailinfo(mail, Object.assign({}, ...flags.map((flag) => MAILINFO_OPTIONS[flag])), codecs);
  if (!result.ok) return { refused: true };
  const { message, patch } = result.value;
  return { info: infoText(result.value), warnings: warningText(result.value), message, patch };
}
