// Starting git costs more than a small merge does, so this temporary store is filled and read without it.
// A loose object is `<type> <size>\0<bytes>`, deflated, in a file named after its id.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { inflateSync } from 'node:zlib';
import { fromBuffer, toBuffer } from '../platform/buffers';
import { ObjectReader, type GitObject, type ObjectType } from './object-reader';
import { uncompressed } from './pack';
import { Repository } from './repository';
import type { GitPlace } from './run';

function looseFile(objectDir: string, id: string): string {
  return path.join(objectDir, id.slice(0, 2), id.slice(2));
}

function writeLoose(objectDir: string, { id, type, bytes }: GitObject): void {
  const file = looseFile(objectDir, id);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, Buffer.concat(uncompressed(toBuffer(`${type} ${bytes.length}\0${bytes}`))));
}

function readLoose(objectDir: string, id: string): GitObject | null {
  if (!/^[0-9a-f]{40,64}$/.test(id) || !fs.existsSync(looseFile(objectDir, id))) return null;
  const raw = fromBuffer(inflateSync(fs.readFileSync(looseFile(objectDir, id))));
  return { id, type: raw.slice(0, raw.indexOf(' ')) as ObjectType, bytes: raw.slice(raw.indexOf('\0') + 1) };
}

class ScratchReader extends ObjectReader {
  constructor(
    place: GitPlace,
    private readonly objectDir: string,
    private readonly lender: ObjectReader,
  ) {
    super(place);
  }

  /** Git packs a very large file at once, and then it has to be asked after all. */
  override async read(name: string): Promise<GitObject | null> {
    return readLoose(this.objectDir, name) ?? (await this.lender.read(name)) ?? super.read(name);
  }
}

/**
 * Lets git work without leaving anything in the user's repository: `work` gets a view of it
 * that holds the `extra` objects too, and whose new objects go to a temporary folder.
 */
export async function withScratchObjects<Output>(
  { layout, place, objects }: Repository,
  extra: readonly GitObject[],
  work: (scratch: Repository) => Promise<Output>,
): Promise<Output> {
  const objectDir = fs.mkdtempSync(path.join(os.tmpdir(), 'applique-objects-'));
  const env = { ...place.env, GIT_OBJECT_DIRECTORY: objectDir };
  const scratch = new Repository(
    { ...layout, objectDir },
    env,
    new ScratchReader({ ...place, env }, objectDir, objects),
  ).with({ onStart: place.onStart, signal: place.signal });
  try {
    fs.mkdirSync(path.join(objectDir, 'info'));
    fs.writeFileSync(path.join(objectDir, 'info', 'alternates'), `${layout.objectDir}\n`);
    for (const object of extra) writeLoose(objectDir, object);
    return await work(scratch);
  } finally {
    scratch.close();
    fs.rmSync(objectDir, { recursive: true, force: true, maxRetries: 5 });
  }
}
