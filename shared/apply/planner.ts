import type { ByteString } from '../bytes';
import { FILE_MODE, isSymlink, typeOf } from '../patch/modes';
import type { FilePatch } from '../patch/types';
import { ok, type Result } from '../result';
import { applyBinary, binaryBudget, type BinaryBudget, type Hashing } from './apply-binary';
import { applyHunks, type HunkOptions, type WhitespacePolicy } from './apply-hunks';
import type { Destination } from './destination';
import { hasRejects, type Cause, type FileOutcome } from './outcome';
import { isSafePath } from './safe-path';
import { leadingDirectories } from './tree-view';
import { expectsCrlf } from './whitespace';

export interface PlannerOptions extends HunkOptions, Hashing {
  /** `--unsafe-paths`, which only `apply` on a bare work tree may give. */
  unsafePaths?: boolean;
  /** A new file that is there already is no failure: the caller merges the two. */
  mergesAdditions?: boolean;
  budget?: BinaryBudget;
}

/** A file's patch that has passed the checks on names and modes, and waits for its content. */
export interface Opened {
  outcome: FileOutcome;
  /** It is new, but its path is taken. Only with `mergesAdditions`. */
  collides: boolean;
}

export function removesOldPath({ kind }: FilePatch): boolean {
  return kind === 'delete' || kind === 'rename';
}

/**
 * Takes the files of one patch in order. A file that is patched twice sees its own earlier result,
 * while renames and copies read the original, so that two files can swap names.
 */
export class Planner {
  private readonly earlier = new Map<ByteString, FileOutcome | 'leaving' | 'gone'>();
  private readonly newLinks = new Set<ByteString>();
  private readonly removedLinks = new Set<ByteString>();
  private readonly budget: BinaryBudget;

  constructor(
    files: readonly FilePatch[],
    private readonly destination: Destination,
    private readonly options: PlannerOptions,
  ) {
    this.budget = options.budget ?? binaryBudget();
    for (const file of files) {
      if (file.newPath !== null && isSymlink(file.newMode)) this.newLinks.add(file.newPath);
      if (file.oldPath === null || !removesOldPath(file)) continue;
      this.earlier.set(file.oldPath, 'leaving');
      if (isSymlink(file.oldMode)) this.removedLinks.add(file.oldPath);
    }
  }

  /** Checks names and modes, and reads the old content. Go on only if the outcome has no cause. */
  open(file: FilePatch): Opened {
    const patch = { ...file };
    const outcome: FileOutcome = {
      patch,
      cause: null,
      unexpectedMode: null,
      before: '',
      after: '',
      hunks: [],
      fixedLines: 0,
    };
    outcome.cause = this.checkSource(outcome);
    const obstacle = outcome.cause ? null : this.checkTarget(patch);
    const collides = obstacle !== null && obstacle.kind !== 'system' && Boolean(this.options.mergesAdditions);
    if (!collides) outcome.cause ??= obstacle;
    outcome.cause ??= this.checkModes(patch) ?? this.checkPaths(patch) ?? this.load(outcome);
    return { outcome, collides };
  }

  /** Applies the hunks of an opened file to `before`, and fills in the outcome. */
  patch(outcome: FileOutcome, policy: WhitespacePolicy): void {
    const { patch, before } = outcome;
    if (patch.binary) {
      const result = applyBinary(
        before,
        patch,
        this.options,
        (id) => this.destination.blob?.(id) ?? null,
        this.budget,
      );
      if (result.ok) outcome.after = result.value;
      else outcome.cause = result.failure;
      return;
    }
    const crlf = policy.action === 'fix' && expectsCrlf(patch);
    const rule = crlf ? { ...policy.rule, crAtEol: true } : policy.rule;
    const { content, hunks, fixedLines } = applyHunks(before, patch.hunks, this.options, { ...policy, rule });
    Object.assign(outcome, { after: content, hunks, fixedLines });
    if (!this.options.reject && hasRejects(outcome)) outcome.cause = { kind: 'hunk' };
  }

  /** Makes the outcome's `after` what later files of the patch see. */
  close(outcome: FileOutcome): void {
    const { patch } = outcome;
    if (patch.newPath !== null) this.earlier.set(patch.newPath, outcome);
    if (patch.oldPath !== null && removesOldPath(patch)) this.earlier.set(patch.oldPath, 'gone');
    if (patch.kind === 'delete' && outcome.after !== '') outcome.cause = { kind: 'leaves-content' };
  }

  /** The result of an earlier part of the patch for this path, if there is one. */
  resultAt(path: ByteString): FileOutcome | null {
    const earlier = this.earlier.get(path);
    return typeof earlier === 'object' ? earlier : null;
  }

  private predecessor({ kind, oldPath }: FilePatch): FileOutcome | null {
    return oldPath === null || kind === 'rename' || kind === 'copy' ? null : this.resultAt(oldPath);
  }

  private checkSource(outcome: FileOutcome): Cause | null {
    const { patch } = outcome;
    const { oldPath, kind, mayCreate } = patch;
    if (oldPath === null) return null;
    if (kind !== 'rename' && kind !== 'copy' && this.earlier.get(oldPath) === 'gone') return { kind: 'gone' };
    const earlier = this.predecessor(patch);
    const found = earlier ? ok(earlier.patch.newMode ?? FILE_MODE) : this.destination.modeToPatch(oldPath);
    if (!found.ok) {
      if (!mayCreate || !isAbsence(found.failure)) return found.failure;
      Object.assign(patch, { kind: 'create', oldPath: null, mayCreate: false, mayDelete: false });
      return null;
    }
    patch.mayCreate = false;
    patch.oldMode ??= found.value;
    if (typeOf(patch.oldMode) !== typeOf(found.value)) return { kind: 'wrong-type' };
    if (patch.oldMode !== found.value) outcome.unexpectedMode = found.value;
    if (kind !== 'delete') patch.newMode ??= found.value;
    return null;
  }

  private checkTarget({ kind, newPath }: FilePatch): Cause | null {
    if (newPath === null || kind === 'modify' || kind === 'delete') return null;
    return this.destination.obstacle(newPath, typeof this.earlier.get(newPath) === 'string');
  }

  private checkModes(patch: FilePatch): Cause | null {
    if (patch.newPath === null) return null;
    patch.newMode ??= patch.kind === 'create' ? FILE_MODE : patch.oldMode;
    const { oldPath, oldMode, newMode } = patch;
    return oldPath !== null && typeOf(oldMode ?? 0) !== typeOf(newMode ?? 0) ? { kind: 'type-change' } : null;
  }

  private checkPaths({ oldPath, oldMode, newPath, newMode }: FilePatch): Cause | null {
    if (!this.options.unsafePaths) {
      if (oldPath !== null && !isSafePath(oldPath, oldMode)) return { kind: 'unsafe-path', path: oldPath };
      if (newPath !== null && !isSafePath(newPath, newMode)) return { kind: 'unsafe-path', path: newPath };
    }
    const isLink = (path: ByteString): boolean =>
      this.newLinks.has(path) || (!this.removedLinks.has(path) && isSymlink(this.destination.mode(path)));
    return newPath !== null && leadingDirectories(newPath).some(isLink) ? { kind: 'beyond-symlink' } : null;
  }

  private load(outcome: FileOutcome): Cause | null {
    const { patch } = outcome;
    if (patch.oldPath === null) return null;
    const earlier = this.predecessor(patch);
    const content: Result<ByteString | null, Cause> = earlier
      ? ok(earlier.after)
      : this.destination.contentToPatch(patch.oldPath, patch.oldMode ?? FILE_MODE, expectsCrlf(patch));
    if (!content.ok) return content.failure;
    if (content.value === null) patch.hunks = [];
    outcome.before = content.value ?? '';
    return null;
  }
}

function isAbsence(cause: Cause): boolean {
  return cause.kind === 'missing' || cause.kind === 'missing-on-disk';
}
