import fs from 'node:fs';
import type { ByteString } from '../../../shared/bytes';
import { mailinfo, type MailinfoOptions } from '../../../shared/mail/mailinfo';
import { faultText, infoText, warningText } from '../../../shared/mail/mailinfo-report';
import { readSavedFile } from '../../../shared/mail/saved-file';
import { fromText } from '../../../shared/utf8';
import { readConfig } from '../../git/config';
import type { GitOutput } from '../../git/run';
import { codecs } from '../../platform/codecs';
import { errorWords } from '../../platform/system-error';
import { configuredMailinfo } from './mail-settings';

/** Git reads such input as a body with no headers, and so must we; but we can say why. */
function savedFormWarning(mail: ByteString): ByteString {
  const saved = readSavedFile(mail, codecs);
  const forms = saved.ok ? saved.value.forms.filter((form) => form !== 'no-last-newline') : [];
  if (forms.length === 0) return '';
  return `warning: no headers found in input saved with: ${forms.join(', ')}\nhint: \`applique am\` reads such files.\n`;
}

/** Writes the message and the patch of a mail to two files, and gives what `git mailinfo` would print. */
export async function mailinfoToFiles(
  mail: ByteString,
  files: Record<'message' | 'patch', string>,
  chosen: MailinfoOptions,
): Promise<GitOutput> {
  const options = { ...configuredMailinfo(await readConfig({ cwd: process.cwd() })), ...chosen };
  const result = mailinfo(mail, options, codecs);
  const info = result.ok ? result.value : result.failure.partial;
  const faults = result.ok ? [] : result.failure.faults;
  for (const file of [files.message, files.patch]) {
    try {
      fs.writeFileSync(file, '');
    } catch (error) {
      return { code: 1, stdout: '', stderr: fromText(`${file}: ${errorWords(error)}\n`) };
    }
  }
  fs.appendFileSync(files.message, info.message, 'latin1');
  fs.appendFileSync(files.patch, info.patch, 'latin1');
  const errors = faults.map((fault) => faultText(fault, fromText(files.patch))).join('');
  return {
    code: result.ok ? 0 : 1,
    stdout: faults[0]?.kind === 'empty' ? '' : infoText(info),
    stderr: warningText(info) + errors + (info.author ? '' : savedFormWarning(mail)),
  };
}
