import { createHash } from 'node:crypto';
import type { ByteString } from '../../shared/bytes';
import { Refusal } from '../../shared/problem';
import { directoryOf, listEntries } from './directory';
import type { GitObject, ObjectType } from './object-reader';
import { storeObjects, type NewObject } from './pack';
import type { Repository } from './repository';

function linksOf(object: GitObject): string[] {
  if (object.type === 'tree') return listEntries(directoryOf(object)).map(([, { id }]) => id);
  const header = object.type === 'commit' ? object.bytes.slice(0, object.bytes.indexOf('\nauthor ')) : '';
  return header.match(/[0-9a-f]{40,}/g) ?? [];
}

/**
 * Objects made in memory, on top of those in a repository. Each has its final id at once, but the
 * repository sees none of them until `store`.
 */
export class Draft {
  /** What was read stays for the draft's life, so that it can be had without waiting. */
  readonly #read = new Map<string, GitObject>();
  readonly #made = new Map<string, NewObject>();
  /** By the start of their ids, and shared with all forks: what one patch makes is the next one's base. */
  readonly #blobs: Map<string, GitObject[]>;
  #stored = 0;

  constructor(
    readonly repository: Repository,
    private readonly parent: Draft | null = null,
  ) {
    this.#blobs = parent ? parent.#blobs : new Map<string, GitObject[]>();
  }

  /** A draft for throwaway objects: it sees ours, and we never store its. */
  fork(): Draft {
    return new Draft(this.repository, this);
  }

  add(type: ObjectType, bytes: ByteString, predecessor?: string): string {
    const id = this.#idOf(type, bytes);
    if (this.#made.has(id)) return id;
    const object = { id, type, bytes, predecessor };
    this.#made.set(id, object);
    const start = id.slice(0, 4);
    if (type === 'blob') this.#blobs.set(start, [...(this.#blobs.get(start) ?? []), object]);
    return id;
  }

  /** Git knows the empty tree without its being stored. */
  emptyTree(): string {
    const id = this.#idOf('tree', '');
    this.#read.set(id, { id, type: 'tree', bytes: '' });
    return id;
  }

  /** An object that was made or loaded before. */
  held(id: string): GitObject | undefined {
    return this.#made.get(id) ?? this.#read.get(id) ?? this.parent?.held(id);
  }

  async load(id: string): Promise<GitObject> {
    const object = this.held(id) ?? (await this.repository.objects.read(id));
    if (!object) {
      throw new Refusal({
        code: 'missing-object',
        message: `The repository lacks the object ${id}.`,
        next: 'Run `git fsck`, and fetch what is missing.',
      });
    }
    this.#read.set(id, object);
    return object;
  }

  /** The blob with this id or abbreviation, as on a patch's `index` line; null unless exactly one fits. */
  async findBlob(abbreviation: string): Promise<GitObject | null> {
    if (!/^[0-9a-f]{4,64}$/.test(abbreviation)) return null;
    const made = this.#blobs.get(abbreviation.slice(0, 4))?.find(({ id }) => id.startsWith(abbreviation));
    if (made) return this.held(this.add('blob', made.bytes)) ?? null;
    const blob = await this.repository.objects.read(`${abbreviation}^{blob}`);
    // A tag or branch may be named like an abbreviation.
    if (!blob?.id.startsWith(abbreviation)) return null;
    this.#read.set(blob.id, blob);
    return blob;
  }

  /** The objects that git would lack, if it followed these commits. */
  madeFor(commits: readonly string[]): GitObject[] {
    const ids = new Set(commits);
    const objects: GitObject[] = [];
    for (const id of ids) {
      const object = this.#findMade(id);
      if (!object) continue;
      objects.push(object);
      for (const linked of linksOf(object)) ids.add(linked);
    }
    return objects;
  }

  /** Writes what was made since the last call, in one process. */
  async store(): Promise<void> {
    const objects = [...this.#made.values()];
    await storeObjects(this.repository, objects.slice(this.#stored));
    this.#stored = objects.length;
  }

  #findMade(id: string): GitObject | undefined {
    return this.#made.get(id) ?? (this.parent ? this.parent.#findMade(id) : undefined);
  }

  #idOf(type: ObjectType, bytes: ByteString): string {
    const hash = createHash(this.repository.layout.algorithm);
    return hash.update(`${type} ${bytes.length}\0`).update(bytes, 'latin1').digest('hex');
  }
}
