import { flushSync } from 'react-dom';
import { createRememberedStore } from './remembered';
import { update } from './store';

interface Preferences {
  sidebarWidth: number;
  /** Null until the user sets one: it then follows the window. */
  listWidth: number | null;
  /** Hides the sidebar and the list. */
  readingOnly: boolean;
  sideBySide: boolean;
  /** Whether replies stand under the lines that they quote, or whole below the patch. */
  repliesInDiff: boolean;
}

export const preferences = createRememberedStore<Preferences>('preferences', {
  sidebarWidth: 196,
  listWidth: null,
  readingOnly: false,
  sideBySide: false,
  repliesInDiff: true,
});

/** They can take the focus as soon as this returns. */
export function showLists(): void {
  flushSync(() => update(preferences, { readingOnly: false }));
}
