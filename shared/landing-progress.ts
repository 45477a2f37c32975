/** What a landing is waiting for. All but `writing` can take long, and can be cancelled. */
export interface LandingProgress {
  stage: 'base' | 'applypatch-msg' | 'pre-applypatch' | 'signing' | 'writing' | 'post-applypatch';
  /** Patches that have passed the stage; for `base`, commits that have been looked at. */
  done: number;
  /** Zero for `base`, whose end is not known. */
  total: number;
}

export function describeProgress({ stage, done, total }: LandingProgress): string {
  const which = total > 1 ? ` ${done + 1} of ${total}` : '';
  switch (stage) {
    case 'base':
      return `Looking for the base${done > 1 ? `: ${done} commits so far` : ''}…`;
    case 'signing':
      return `Signing ${which ? `commit${which}` : 'the commit'}…`;
    case 'writing':
      return 'Moving the branch…';
    default:
      return `Running the ${stage} hook${which && ` for patch${which}`}…`;
  }
}
