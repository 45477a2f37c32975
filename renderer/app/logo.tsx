import type { ReactNode } from 'react';

/** A patch, stitched on. */
export function Logo({ size }: { size: number }): ReactNode {
  return (
    <svg width={size} height={size} viewBox="0 0 32 32" fill="none" strokeLinecap="round" aria-hidden>
      <rect width="32" height="32" rx="8" fill="var(--accent-fill)" />
      <g stroke="var(--on-accent)">
        <rect
          x="4"
          y="4"
          width="24"
          height="24"
          rx="4.5"
          pathLength="32"
          strokeDasharray="1 1"
          opacity="0.7"
        />
        <path d="M16 11v10M11 16h10" strokeWidth="2.4" />
      </g>
    </svg>
  );
}
