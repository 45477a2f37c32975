import { flushSync } from 'react-dom';
import { createRememberedStore, update } from './store';

export const preferences = createRememberedStore('preferences', {
  sidebarWidth: 208,
  listWidth: window.innerWidth > 1600 ? 440 : 360,
  /** Hides the sidebar and the list. */
  readingOnly: false,
  sideBySide: false,
});

/** They can take the focus as soon as this returns. */
export function showLists(): void {
  flushSync(() => update(preferences, { readingOnly: false }));
}
