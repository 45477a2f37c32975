import type Iconv from 'iconv-lite';
import { createRequire } from 'node:module';
import type { ByteString } from '../../shared/bytes';
import { fromBuffer, toBuffer } from './buffers';
import { bundlePath } from './locations';

let loaded: typeof Iconv | undefined;

/** Loaded on first use: most mail is UTF-8 already, and the tables take longer than a short series. */
function iconv(): typeof Iconv {
  return (loaded ??= createRequire(bundlePath('applique.cjs'))('iconv-lite') as typeof Iconv);
}

export function recode(bytes: ByteString, from: string, to: string): ByteString | null {
  if (!iconv().encodingExists(from) || !iconv().encodingExists(to)) return null;
  const text = iconv().decode(toBuffer(bytes), from);
  const encoded = iconv().encode(text, to);
  return text.includes('\ufffd') || iconv().decode(encoded, to) !== text ? null : fromBuffer(encoded);
}
