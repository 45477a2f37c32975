/** A ref for the current entry of a list, which keeps it in sight. */
export function reveal(entry: HTMLElement | null): void {
  entry?.scrollIntoView({ block: 'nearest' });
}
