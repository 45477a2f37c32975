import type { MailinfoOptions, QuotedCr } from '../../../shared/mail/mailinfo';
import type { TrailerSettings } from '../../../shared/mail/trailers';
import { toText } from '../../../shared/utf8';
import type { GitConfig } from '../../git/config';
import { fatal } from './failure';

export function isQuotedCr(action: string): action is QuotedCr {
  return action === 'nowarn' || action === 'warn' || action === 'strip';
}

/** How mail is read where no option says otherwise. */
export function configuredMailinfo(config: GitConfig): MailinfoOptions {
  const quotedCr = config.get('mailinfo.quotedcr') ?? 'warn';
  if (!isQuotedCr(quotedCr)) throw fatal(`bad action '${toText(quotedCr)}' for 'mailinfo.quotedcr'`);
  return {
    encoding: config.get('i18n.commitencoding') ?? 'UTF-8',
    scissors: config.flag('mailinfo.scissors') ?? false,
    quotedCr,
  };
}

export function configuredTrailers(config: GitConfig): TrailerSettings {
  const commentChar = config.get('core.commentchar') ?? 'auto';
  return {
    commentChar: commentChar === 'auto' ? '#' : commentChar,
    separators: config.get('trailer.separators') ?? ':',
    keys: config.keys().flatMap((key) => {
      const [, token, setting] =
        /^trailer\.(.+)\.(key|command|cmd|where|ifexists|ifmissing)$/.exec(key) ?? [];
      return token === undefined ? [] : [token, ...(setting === 'key' ? config.all(key) : [])];
    }),
  };
}
