import { createHash } from 'node:crypto';
import type { ByteString } from '../../shared/bytes';
import { Refusal } from '../../shared/problem';
import type { GitObject, ObjectType } from './object-reader';
import { storeObjects } from './pack';
import type { Repository } from './repository';

/**
 * Objects made in memory, on top of those in a repository. Each has its final id at once, but the
 * repository sees none of them until `store`.
 */
export class Draft {
  /** What was read stays for the draft's life, so that it can be had without waiting. */
  readonly #read = new Map<string, GitObject>();
  readonly #made = new Map<string, GitObject>();
  #stored = 0;

  constructor(
    readonly repository: Repository,
    private readonly parent: Draft | null = null,
  ) {}

  /** A draft for throwaway objects: it sees ours, and we never store its. */
  fork(): Draft {
    return new Draft(this.repository, this);
  }

  add(type: ObjectType, bytes: ByteString): string {
    const id = this.#idOf(type, bytes);
    if (!this.#made.has(id)) this.#made.set(id, { id, type, bytes });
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
    const made = this.made().find(({ id, type }) => type === 'blob' && id.startsWith(abbreviation));
    const blob = made ?? (await this.repository.objects.read(`${abbreviation}^{blob}`));
    // A tag or branch may be named like an abbreviation.
    if (!blob?.id.startsWith(abbreviation)) return null;
    this.#read.set(blob.id, blob);
    return blob;
  }

  /** Every object that was made here or in a draft that this one was forked from. */
  made(): GitObject[] {
    return [...(this.parent?.made() ?? []), ...this.#made.values()];
  }

  /** Writes what was made since the last call, in one process. */
  async store(): Promise<void> {
    const objects = [...this.#made.values()];
    await storeObjects(this.repository, objects.slice(this.#stored));
    this.#stored = objects.length;
  }

  #idOf(type: ObjectType, bytes: ByteString): string {
    const hash = createHash(this.repository.layout.algorithm);
    return hash.update(`${type} ${bytes.length}\0`).update(bytes, 'latin1').digest('hex');
  }
}
