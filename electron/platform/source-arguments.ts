import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** A SOURCE in a form that means the same from any folder. Desktops pass files as URLs. */
export function absoluteSource(source: string, cwd: string): string {
  if (source.startsWith('file://')) return fileURLToPath(source);
  return /^[a-z]+:\/\//i.test(source) ? source : path.resolve(cwd, source);
}
