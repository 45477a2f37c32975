import { createHash } from 'node:crypto';
import { gunzipSync, inflateSync } from 'node:zlib';
import type { ByteString } from '../../shared/bytes';
import type { Codecs, Inflation } from '../../shared/codecs';
import { fromBuffer, toBuffer } from './buffers';
import { recode } from './charsets';
import { errorCode } from './system-error';

function expand(method: typeof inflateSync, bytes: ByteString, limit: number): Inflation {
  try {
    const output = method(toBuffer(bytes), { maxOutputLength: Math.max(limit, 1) });
    return output.length > limit ? { error: 'too-large' } : { bytes: fromBuffer(output) };
  } catch (error) {
    return { error: errorCode(error) === 'ERR_BUFFER_TOO_LARGE' ? 'too-large' : 'corrupt' };
  }
}

export const codecs: Codecs = {
  inflate: (bytes, limit) => expand(inflateSync, bytes, limit),
  gunzip: (bytes, limit) => expand(gunzipSync, bytes, limit),
  hash(algorithm, ...parts) {
    const hash = createHash(algorithm);
    for (const part of parts) {
      if (typeof part === 'string') hash.update(part, 'latin1');
      else hash.update(part);
    }
    return hash.digest('hex');
  },
  recode,
};
