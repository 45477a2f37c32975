// What follows the text of a cover letter or of a patch.
import type { ByteString } from '../../bytes';
import { endLine } from './message-parts';
import type { BaseInfo } from './types';

/** The heading of an interdiff or range-diff names the version before, if that can be told. */
export function comparisonHeading(kind: 'Interdiff' | 'Range-diff', version: ByteString | null): ByteString {
  const number = /^[ \t]*\+?\d{1,9}$/.test(version ?? '') ? Number(version) : 0;
  return number >= 1 ? `${kind} against v${number - 1}:\n` : `${kind}:\n`;
}

export function baseLines(base: BaseInfo | null): ByteString {
  if (!base) return '';
  const prerequisites = base.prerequisites.map((id) => `prerequisite-patch-id: ${id}\n`);
  return `\nbase-commit: ${base.commit}\n${prerequisites.join('')}`;
}

export function signatureLines(signature: ByteString): ByteString {
  return signature === '' ? '' : `-- \n${endLine(signature)}\n`;
}
