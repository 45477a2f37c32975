import type { Draft } from '../../shared/api/compose';
import type { Tone } from '../controls/notice';

export const FIELD_NAMES = { to: 'To', cc: 'Cc', bcc: 'Bcc' } as const;

export const STATUSES: Record<Draft['status'], { label: string; tone: Tone }> = {
  editing: { label: 'Draft', tone: 'neutral' },
  sending: { label: 'Sending', tone: 'accent' },
  interrupted: { label: 'Not all sent', tone: 'caution' },
  sent: { label: 'Sent', tone: 'good' },
};

export function titleOf({ text }: Draft): string {
  if (text.kind === 'reply') return text.subject || 'Reply';
  return (text.coverLetter && text.subject.trim()) || text.tip || 'Series';
}
