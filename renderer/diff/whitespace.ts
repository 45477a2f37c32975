// Where in an added line its whitespace errors are. Whether it has any is for the engine to say.
import { trimEnd } from '../../shared/bytes';
import { faultsOf } from '../../shared/apply/whitespace';
import type { WhitespaceRule } from '../../shared/apply/whitespace-rule';
import type { Span } from './spans';

export function whitespaceErrors(line: string, rule: WhitespaceRule): Span[] {
  return faultsOf(line, rule).map((fault) => {
    const indent = /^[ \t]*/.exec(line)?.[0] ?? '';
    const afterTabs = indent.lastIndexOf('\t') + 1;
    const span = (from: number, to: number): Span => ({ from, to, style: 'whitespace-error' });
    switch (fault) {
      case 'space-before-tab':
        return span(indent.indexOf(' '), indent.lastIndexOf(' \t') + 1);
      case 'indent-with-non-tab':
        return span(afterTabs, indent.length);
      case 'tab-in-indent':
        return span(indent.indexOf('\t'), afterTabs);
      default:
        return span(trimEnd(line).length, line.length - Number(rule.crAtEol && line.endsWith('\r')));
    }
  });
}
