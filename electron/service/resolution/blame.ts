import type { InputOf, OutputOf } from '../../../shared/api';
import { splitLines } from '../../../shared/bytes';
import { nearestMatch } from '../../../shared/apply/nearest-match';
import { formOf, toEditable } from '../../../shared/conflict/editable';
import { fromText, toText } from '../../../shared/utf8';
import { Draft } from '../../git/draft';
import { lineHistory } from '../../git/line-history';
import type { Repository } from '../../git/repository';
import { Tree } from '../../git/tree';
import { findTarget } from '../landing/target';

/** Earlier patches of the series may have moved the lines, so they are looked for in the branch's own file. */
export async function commitsBehind(
  repository: Repository,
  branch: string,
  { path, lines, near }: InputOf<'getLineHistory'>,
): Promise<OutputOf<'getLineHistory'>> {
  const { tip } = await findTarget(repository, branch);
  if (tip === null) return [];
  const tree = await Tree.ofCommit(new Draft(repository), tip);
  await tree.prefetch([fromText(path)]);
  const content = tree.content(fromText(path)) ?? '';
  const found = nearestMatch(toEditable(content, formOf([content])), splitLines(lines), near);
  const last = found.line + found.lines.length - 1;
  const commits = await lineHistory(repository, tip, path, found.agreeing > 0 ? [found.line, last] : null);
  return commits.map(({ id, author, subject }) => ({ id, author: toText(author), subject: toText(subject) }));
}
