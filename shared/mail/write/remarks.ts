import type { CommitMarks, Remark } from '../../api/compose';

/** The surest first. */
const LIKENESSES: ((marks: CommitMarks) => string | null)[] = [
  ({ commit }) => commit,
  ({ title, change }) => `${change} ${title}`,
  ({ title, authored }) => authored && `${authored} ${title}`,
  ({ title }) => title,
  ({ change }) => change,
  ({ authored }) => authored,
];

/** The items by their key, less those that share one. */
function unambiguous<Item>(items: Item[], keyOf: (item: Item) => string | null): Map<string, Item> {
  const found = new Map<string, Item>();
  const shared = new Set<string>();
  for (const item of items) {
    const key = keyOf(item);
    if (key === null) continue;
    if (found.has(key)) shared.add(key);
    found.set(key, item);
  }
  for (const key of shared) found.delete(key);
  return found;
}

/** Finds each remark's commit in a branch that may have been rewritten. Those in doubt are `stray`. */
export function placeRemarks(
  remarks: readonly Remark[],
  commits: readonly CommitMarks[],
): { byCommit: Map<string, Remark>; stray: Remark[] } {
  const byCommit = new Map<string, Remark>();
  const stray = new Set(remarks);
  for (const likeness of LIKENESSES) {
    const free = unambiguous(
      commits.filter(({ commit }) => !byCommit.has(commit)),
      likeness,
    );
    for (const [key, remark] of unambiguous([...stray], ({ on }) => likeness(on))) {
      const marks = free.get(key);
      if (!marks) continue;
      byCommit.set(marks.commit, remark);
      stray.delete(remark);
    }
  }
  return { byCommit, stray: [...stray] };
}
