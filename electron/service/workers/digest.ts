import { problemOf } from '../../../shared/problem';
import { fail } from '../../../shared/result';
import { digestMail, tooLarge } from '../../../shared/series/digest';
import { fromBuffer } from '../../platform/buffers';
import { codecs } from '../../platform/codecs';
import { answerCalls } from '../../platform/worker-calls';

/** Whatever goes wrong with one mail, the others must still be read. */
function digestOne(raw: Uint8Array | null): ReturnType<typeof digestMail> {
  try {
    return raw === null ? fail(tooLarge()) : digestMail(fromBuffer(raw), codecs);
  } catch (error) {
    return fail({ subject: null, reason: `It could not be read: ${problemOf(error).message}` });
  }
}

// A digest's strings are slices that keep the whole mail alive; as JSON it lets go, and crosses threads cheaply.
const digesting = {
  digest: (mails: (Uint8Array | null)[]) => mails.map((raw) => JSON.stringify(digestOne(raw))),
};
export type Digesting = typeof digesting;

answerCalls(digesting);
