import { createRememberedStore } from './store';

export const preferences = createRememberedStore('preferences', {
  sidebarWidth: 208,
  listWidth: window.innerWidth > 1600 ? 440 : 360,
  /** Hides the sidebar and the list. */
  readingOnly: false,
  sideBySide: false,
});
