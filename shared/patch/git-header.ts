import type { ByteString } from '../bytes';
import { fail, ok, type Result } from '../result';
import type { Cursor } from './cursor';
import { diffLineName, isDevNull, markerName, movedName, type Naming } from './names';
import {
  blankFilePatch,
  type ChangeKind,
  type FilePatch,
  type ParseFailure,
  type ParseProblem,
} from './types';

const KEYWORD =
  /^(---|\+\+\+|index|(?:old|new|new file|deleted file) mode|copy (?:from|to)|rename (?:from|to|old|new)|(?:dis)?similarity index) /;
const LONGEST_ID = 64;

/** Gathers the lines between `diff --git` and the first hunk. */
class GitHeader {
  readonly file: FilePatch;
  /** The line that first said that the file is new, deleted, renamed or copied. */
  private kindLine = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly naming: Naming,
    private readonly commonName: ByteString | null,
  ) {
    this.file = blankFilePatch(cursor.line, 'git');
  }

  take(keyword: string, value: ByteString): ParseProblem | null {
    const { file } = this;
    switch (keyword) {
      case '---':
        return this.confirmName('old', value);
      case '+++':
        return this.confirmName('new', value);
      case 'index':
        return this.takeIds(value);
      case 'old mode':
        return this.takeMode('oldMode', value);
      case 'new mode':
        return this.takeMode('newMode', value);
      case 'new file mode':
        file.newPath = this.commonName;
        return this.takeMode('newMode', value) ?? this.takeKind('create');
      case 'deleted file mode':
        file.oldPath = this.commonName;
        return this.takeMode('oldMode', value) ?? this.takeKind('delete');
      case 'similarity index':
      case 'dissimilarity index': {
        const score = parseInt(value, 10) || 0;
        if (score >= 0 && score <= 100) file.score = score;
        return null;
      }
      default:
        file[/from|old/.test(keyword) ? 'oldPath' : 'newPath'] = movedName(value, this.naming);
        return this.takeKind(keyword.startsWith('copy') ? 'copy' : 'rename');
    }
  }

  finish(): ParseProblem | null {
    const { file } = this;
    if (file.oldPath === null && file.newPath === null) {
      if (this.commonName === null) return { kind: 'no-name-after-strip', strip: this.naming.strip };
      file.oldPath = file.newPath = this.commonName;
    }
    const lacking =
      (file.oldPath === null && file.kind !== 'create') || (file.newPath === null && file.kind !== 'delete');
    return lacking ? { kind: 'one-name-missing' } : null;
  }

  private takeKind(kind: ChangeKind): ParseProblem | null {
    if (this.kindLine && this.file.kind !== kind)
      return { kind: 'contradictory-header', firstLine: this.kindLine };
    this.kindLine ||= this.cursor.line;
    this.file.kind = kind;
    return null;
  }

  private takeMode(side: 'oldMode' | 'newMode', value: ByteString): ParseProblem | null {
    const digits = /^[ \t]*\+?([0-7]+)(?:[ \t\r]|$)/.exec(value)?.[1];
    if (digits === undefined) return { kind: 'bad-mode', text: value };
    this.file[side] = parseInt(digits.slice(-11), 8) >>> 0 || null;
    return null;
  }

  private takeIds(value: ByteString): ParseProblem | null {
    const dots = value.indexOf('.');
    if (value[dots + 1] !== '.' || dots > LONGEST_ID) return null;
    this.file.oldId = value.slice(0, dots);
    const space = value.indexOf(' ', dots);
    const newId = value.slice(dots + 2, space < 0 ? undefined : space);
    if (newId.length > LONGEST_ID) return null;
    this.file.newId = newId;
    return space < 0 ? null : this.takeMode('oldMode', value.slice(space + 1));
  }

  private confirmName(side: 'old' | 'new', value: ByteString): ParseProblem | null {
    const key = side === 'old' ? 'oldPath' : 'newPath';
    const known = this.file[key];
    if (this.file.kind === (side === 'old' ? 'create' : 'delete'))
      return known === null && isDevNull(value) ? null : { kind: 'expected-dev-null', found: known };
    const name = markerName(value, this.naming);
    if (known !== null && name !== known) return { kind: 'name-mismatch', side };
    this.file[key] = name;
    return null;
  }
}

/** Reads from a `diff --git` line to the end of the header. Null if no header line follows it. */
export function readGitHeader(cursor: Cursor, naming: Naming): Result<FilePatch | null, ParseFailure> {
  const pair = cursor.peek().slice('diff --git '.length, -1);
  const header = new GitHeader(cursor, naming, diffLineName(pair, naming));
  cursor.advance();
  const start = cursor.offset;
  for (let line = cursor.peek(); line.endsWith('\n'); line = cursor.peek()) {
    const keyword = KEYWORD.exec(line)?.[1];
    if (keyword === undefined) break;
    const problem = header.take(keyword, line.slice(keyword.length + 1, -1));
    if (problem) return fail({ ...problem, line: cursor.line });
    cursor.advance();
  }
  const problem = header.finish();
  if (problem) return fail({ ...problem, line: cursor.line });
  return ok(cursor.offset > start ? header.file : null);
}
