import { problemOf } from '../../../shared/problem';
import { fail } from '../../../shared/result';
import { digestMail, tooLarge } from '../../../shared/series/digest';
import { textOfHtmlMail } from '../../mail/html-text';
import { fromBuffer } from '../../platform/buffers';
import { codecs } from '../../platform/codecs';
import { answerCalls } from '../../platform/worker-calls';

/** Whatever goes wrong with one mail, the others must still be read. */
async function digestOne(raw: Uint8Array | null): Promise<ReturnType<typeof digestMail>> {
  if (raw === null) return fail(tooLarge());
  try {
    const bytes = fromBuffer(raw);
    const digest = digestMail(bytes, codecs);
    const hasOnlyHtml = digest.ok && digest.value.htmlText !== null;
    return hasOnlyHtml ? digestMail(bytes, codecs, await textOfHtmlMail(raw)) : digest;
  } catch (error) {
    return fail({ subject: null, reason: `It could not be read: ${problemOf(error).message}` });
  }
}

// A digest's strings are slices that keep the whole mail alive; as JSON it lets go, and crosses threads cheaply.
async function digestAll(mails: (Uint8Array | null)[]): Promise<string[]> {
  const digests: string[] = [];
  for (const raw of mails) digests.push(JSON.stringify(await digestOne(raw)));
  return digests;
}

let lastBatch = Promise.resolve<string[]>([]);

const digesting = {
  /** Batches are answered in the order of the calls. */
  digest: (mails: (Uint8Array | null)[]) => (lastBatch = lastBatch.then(() => digestAll(mails))),
};
export type Digesting = typeof digesting;

answerCalls(digesting);
