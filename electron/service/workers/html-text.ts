import { simpleParser } from 'mailparser';
import type { ByteString } from '../../../shared/bytes';
import { toBuffer } from '../../platform/buffers';
import { answerCalls } from '../../platform/worker-calls';

const LONGEST_HTML = 1024 * 1024;

const htmlText = {
  /** The words of a mail that has only HTML. Nothing in it is fetched or run. */
  async textOf(raw: ByteString): Promise<string> {
    const options = { skipImageLinks: true, skipTextToHtml: true, maxHtmlLengthToParse: LONGEST_HTML };
    const mail = await simpleParser(toBuffer(raw), options).catch(() => null);
    return mail?.text ?? '(This mail has only HTML, which could not be turned into text.)';
  },
};
export type HtmlText = typeof htmlText;

answerCalls(htmlText);
