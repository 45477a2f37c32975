import type { ByteString } from '../../../shared/bytes';
import { recoderTo } from '../../../shared/mail/recoding';
import { tidyLines } from '../../../shared/mail/write/message-parts';
import { parsePerson } from '../../../shared/mail/write/person';
import { isPlain } from '../../../shared/mail/write/q-encoding';
import type { OutgoingCommit } from '../../../shared/mail/write/types';
import type { Repository } from '../../git/repository';
import { codecs } from '../../platform/codecs';
import { cannotFormat } from './request';

export type CommitText = Omit<OutgoingCommit, 'notes' | 'diff'>;

function divide(object: ByteString): { field: (name: string) => ByteString | null; message: ByteString } {
  const blank = object.indexOf('\n\n');
  const lines = (blank < 0 ? object : object.slice(0, blank)).split('\n');
  return {
    field: (name) => lines.find((line) => line.startsWith(`${name} `))?.slice(name.length + 1) ?? null,
    message: blank < 0 ? '' : object.slice(blank + 2),
  };
}

/** Like git, it leaves as it is a text that the charset cannot hold. */
export function recoded(object: ByteString, from: string, to: string): ByteString {
  const result = recoderTo(to || null, codecs)(object, from);
  return result.ok ? result.value : object;
}

/** Git reads a commit only up to a NUL. */
export async function readCommitText(
  repository: Repository,
  id: string,
  encoding: string,
): Promise<CommitText> {
  const object = (await repository.objects.read(id))?.bytes.split('\0', 1)[0];
  if (object === undefined)
    throw cannotFormat(`bad object ${id}`, 'Run `git fsck`, and fetch what is missing.');
  const stored = divide(object);
  const charset = stored.field('encoding') ?? 'UTF-8';
  const { field, message } = divide(recoded(object, charset, encoding));
  return {
    id,
    parent: stored.field('parent'),
    tree: stored.field('tree') ?? '',
    author: parsePerson(field('author') ?? ''),
    message,
    firstLine: tidyLines(recoded(stored.message, charset, 'UTF-8')).split('\n', 1)[0] ?? '',
    plain: isPlain(object),
  };
}
