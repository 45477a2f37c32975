import type { ByteString } from './bytes';

export type HashAlgorithm = 'sha1' | 'sha256';

export type Inflation = { bytes: ByteString } | { error: 'corrupt' | 'too-large' };

/** What the engine needs from its host. Functions ask for the part that they use. */
export interface Codecs {
  /** Inflates a zlib stream to at most `limit` bytes. */
  inflate: (bytes: ByteString, limit: number) => Inflation;
  gunzip: (bytes: ByteString, limit: number) => Inflation;
  /** The digest of the parts, one after another, in hex. */
  hash: (algorithm: HashAlgorithm, ...parts: (ByteString | Uint8Array)[]) => string;
  /** Null if a charset is unknown, the bytes are not valid in `from`, or `to` cannot hold them. */
  recode: (bytes: ByteString, from: string, to: string) => ByteString | null;
}
