type KeyPress = Record<'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey', boolean> & { key: string };

/** A key press as the command table writes it, or null for one that no command can have. */
export function chordOf(press: KeyPress, isMac: boolean): string | null {
  const key = press.key === ' ' ? 'Space' : press.key;
  // Many layouts need AltGr (Ctrl+Alt on Windows) or Option to type brackets.
  const typedWithAlt = press.altKey && (press.ctrlKey || isMac) && /^[^\p{L}\p{N}]$/u.test(key);
  if (typedWithAlt && !press.metaKey) return key;
  if (press.altKey || (isMac ? press.ctrlKey : press.metaKey)) return null;
  const mod = (isMac ? press.metaKey : press.ctrlKey) ? 'Mod+' : '';
  if (key.length > 1) return `${mod}${press.shiftKey ? 'Shift+' : ''}${key}`;
  // Going by Shift keeps Caps Lock from turning "mark as unread" into "undo".
  return mod + (press.shiftKey ? key.toUpperCase() : key.toLowerCase());
}

/** The caps to press for a chord. */
export function capsOf(chord: string, isMac: boolean): string[] {
  if (/^[A-Z]$/.test(chord)) return ['Shift', chord];
  const names: Record<string, string> = { Mod: isMac ? '⌘' : 'Ctrl', Escape: 'Esc' };
  return chord.split('+').map((key) => names[key] ?? (key.length === 1 ? key.toUpperCase() : key));
}
