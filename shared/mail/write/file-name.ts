import type { ByteString } from '../../bytes';
import type { MailOptions } from './types';

const SHORTEST_STEM = '0000'.length;

/** Letters, digits, dots and underscores, with one dash for each run of anything else. */
function slug(text: ByteString): ByteString {
  const joined = (text.match(/[A-Za-z0-9._]+/g) ?? []).join('-').replace(/\.+/g, '.');
  let end = joined.length;
  while (joined[end - 1] === '.' || joined[end - 1] === '-') end--;
  return joined.slice(0, end);
}

export function patchFileName(
  number: number,
  title: ByteString,
  options: Pick<MailOptions, 'version' | 'suffix' | 'numberedFiles' | 'maxFileName'>,
): ByteString {
  const { version, suffix, numberedFiles, maxFileName } = options;
  if (numberedFiles) return String(number);
  const stem = `${version === null ? '' : `${slug(`v${version}`)}-`}${String(number).padStart(4, '0')}-${slug(title)}`;
  return stem.slice(0, Math.max(maxFileName - suffix.length - 1, SHORTEST_STEM)) + suffix;
}
