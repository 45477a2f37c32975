import type { MendedLine } from '../api/landing';
import { hunkLines } from '../patch/hunk';
import { pathOf } from '../patch/types';
import type { Plan, PlanOptions } from './plan';
import { expectsCrlf, fixLine } from './whitespace';

/** The added lines that the plan writes otherwise than the patch has them. */
export function mendedLinesOf(plan: Plan, { whitespace }: Pick<PlanOptions, 'whitespace'>): MendedLine[] {
  if (whitespace?.action !== 'fix') return [];
  let fixesLines = plan.whitespaceErrors.length > 0;
  return plan.files.flatMap(({ patch, hunks: outcomes }) => {
    const pathRule = whitespace.ruleFor(pathOf(patch));
    const rule = { ...pathRule, crAtEol: pathRule.crAtEol || expectsCrlf(patch) };
    return patch.hunks.flatMap((hunk, index) => {
      const outcome = outcomes[index];
      const droppedFrom = outcome?.placed ? outcome.blankAtEof : null;
      const mended = hunkLines(hunk).flatMap(({ kind, line, text }): MendedLine[] => {
        if (kind !== 'added') return [];
        if (droppedFrom !== null && line >= droppedFrom) return [{ line, text: null }];
        const fixed = fixesLines ? fixLine(text, rule).text : text;
        return fixed === text ? [] : [{ line, text: fixed }];
      });
      fixesLines ||= droppedFrom !== null;
      return mended;
    });
  });
}
