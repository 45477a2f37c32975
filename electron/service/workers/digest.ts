import type { ByteString } from '../../../shared/bytes';
import { problemOf } from '../../../shared/problem';
import { fail } from '../../../shared/result';
import { digestMail, tooLarge } from '../../../shared/series/digest';
import { codecs } from '../../platform/codecs';
import { answerCalls } from '../../platform/worker-calls';
import type { DigestedMail } from '../../store/mails';

/** Whatever goes wrong with one mail, the others must still be read. */
function digestOne(raw: ByteString | null): DigestedMail['digest'] {
  try {
    return raw === null ? fail(tooLarge()) : digestMail(raw, codecs);
  } catch (error) {
    return fail({ subject: null, reason: `It could not be read: ${problemOf(error).message}` });
  }
}

const digesting = { digest: (mails: (ByteString | null)[]) => mails.map(digestOne) };
export type Digesting = typeof digesting;

answerCalls(digesting);
