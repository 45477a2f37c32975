import {
  CircleArrowUp,
  CircleCheck,
  CircleDashed,
  CircleX,
  GitCommitHorizontal,
  GitMerge,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { VerdictKind } from '../../shared/api/inbox';
import type { Tone } from '../controls/notice';

export interface Look {
  label: string;
  icon: LucideIcon;
  tone: Tone;
}

export const VERDICTS: Record<VerdictKind, Look> = {
  applies: { label: 'Applies', icon: CircleCheck, tone: 'good' },
  'three-way': { label: 'Three-way', icon: GitMerge, tone: 'caution' },
  conflicts: { label: 'Conflicts', icon: CircleX, tone: 'bad' },
  incomplete: { label: 'Incomplete', icon: CircleDashed, tone: 'caution' },
  applied: { label: 'Applied', icon: GitCommitHorizontal, tone: 'accent' },
  superseded: { label: 'Superseded', icon: CircleArrowUp, tone: 'neutral' },
};

export function Status({ look: { label, icon: Icon, tone } }: { look: Look }): ReactNode {
  return (
    <span className="status" data-tone={tone}>
      <Icon aria-hidden />
      {label}
    </span>
  );
}
