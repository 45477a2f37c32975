import { lowerAscii, type ByteString } from '../bytes';
import type { Codecs, HashAlgorithm } from '../codecs';
import { MAX_INFLATED_SIZE } from '../limits';
import { inflateHunk } from '../patch/binary-hunk';
import { applyDelta, deltaHeader } from '../patch/delta';
import type { FilePatch } from '../patch/types';
import { fail, ok, type Result } from '../result';
import type { BinaryCause } from './outcome';

export interface Hashing {
  algorithm: HashAlgorithm;
  codecs: Pick<Codecs, 'hash' | 'inflate'>;
}

/** What binary hunks may still inflate to. A plan holds all its results, and a few bytes can make a huge one. */
export interface BinaryBudget {
  bytes: number;
}

export function binaryBudget(): BinaryBudget {
  return { bytes: MAX_INFLATED_SIZE };
}

export function blobId(content: ByteString, { algorithm, codecs }: Hashing): string {
  return codecs.hash(algorithm, `blob ${content.length}\0`, content);
}

/** A binary patch has no context, so the full ids on its `index` line vouch for both sides. */
export function applyBinary(
  content: ByteString,
  file: FilePatch,
  hashing: Hashing,
  knownBlob: (id: string) => ByteString | null,
  budget: BinaryBudget,
): Result<ByteString, BinaryCause> {
  const { oldId, newId, binary } = file;
  const fullId = hashing.algorithm === 'sha1' ? /^[0-9a-f]{40}$/i : /^[0-9a-f]{64}$/i;
  if (!oldId || !newId || !fullId.test(oldId) || !fullId.test(newId))
    return fail({ kind: 'binary-short-ids' });
  const found = file.oldPath === null ? oldId : blobId(content, hashing);
  if (found !== oldId) return fail({ kind: 'binary-other-content', found });
  if (/^0+$/.test(newId)) return ok('');
  if (!binary?.forward) {
    const known = knownBlob(lowerAscii(newId));
    if (known !== null) return ok(known);
    return fail({ kind: binary?.backward ? 'binary-irreversible' : 'binary-without-data' });
  }
  const data = inflateHunk(binary.forward, hashing.codecs.inflate);
  if (data === null) return fail({ kind: 'binary-unfit' });
  const isDelta = binary.forward.method === 'delta';
  const size = isDelta ? deltaHeader(data).resultSize : data.length;
  if (!(size <= budget.bytes)) return fail({ kind: 'binary-too-large' });
  budget.bytes -= size;
  const result = isDelta ? applyDelta(content, data) : data;
  if (result === null) return fail({ kind: 'binary-unfit' });
  const made = blobId(result, hashing);
  return made === newId ? ok(result) : fail({ kind: 'binary-wrong-result', found: made });
}
