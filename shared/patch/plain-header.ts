import type { ByteString } from '../bytes';
import { isDevNull, plainName, type Naming } from './names';
import { blankFilePatch, type FilePatch } from './types';

const NEAR_EPOCH = /\t(1969-12-31|1970-01-01) ([0-2]\d):([0-5]\d):00(?:\.0+)? ([-+])([0-2]\d):?([0-5]\d)$/;

/** `diff -N` dates a missing file to the start of 1970, in the local zone. */
function isDatedToEpoch(field: ByteString): boolean {
  const [, day, hour, minute, sign, zoneHour, zoneMinute] = NEAR_EPOCH.exec(field) ?? [];
  if (day === undefined) return false;
  const local = Number(hour) * 60 + Number(minute) - (day === '1969-12-31' ? 24 * 60 : 0);
  return local === (sign === '-' ? -1 : 1) * (Number(zoneHour) * 60 + Number(zoneMinute));
}

function stripSuggestedBy(field: ByteString, root: ByteString, prefix: ByteString): number | null {
  const name = isDevNull(field) ? null : plainName(field, { strip: 0, root });
  if (name === null) return null;
  if (!name.includes('/')) return 0;
  if (!prefix) return null;
  const depth = prefix.split('/').length - 1;
  if (name.startsWith(prefix)) return depth;
  return name.startsWith(prefix, name.indexOf('/') + 1) ? depth + 1 : null;
}

/** The `-p` that the names give away: they have no directory, or spell out the current one. */
export function guessStrip(
  fields: [ByteString, ByteString],
  root: ByteString,
  prefix: ByteString,
): number | null {
  const [fromOld, fromNew] = fields.map((field) => stripSuggestedBy(field, root, prefix));
  return fromOld === null || fromOld === fromNew ? (fromNew ?? null) : null;
}

/** What the `---` and `+++` lines of a diff that git did not make say. Null if they give no name. */
export function plainHeader(
  [oldField, newField]: [ByteString, ByteString],
  naming: Naming,
  prefix: ByteString,
  line: number,
): FilePatch | null {
  const file = blankFilePatch(line, 'plain');
  let name: ByteString | null;
  if (isDevNull(oldField)) {
    file.kind = 'create';
    name = plainName(newField, naming);
  } else if (isDevNull(newField)) {
    file.kind = 'delete';
    name = plainName(oldField, naming);
  } else {
    name = plainName(newField, naming, plainName(oldField, naming));
    if (isDatedToEpoch(oldField)) file.kind = 'create';
    else if (isDatedToEpoch(newField)) file.kind = 'delete';
  }
  if (name === null) return null;
  const path = name.startsWith('/') ? name : prefix + name;
  if (file.kind !== 'create') file.oldPath = path;
  if (file.kind !== 'delete') file.newPath = path;
  return file;
}
