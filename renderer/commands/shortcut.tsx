import type { ReactNode } from 'react';
import './commands.css';
import { capsOf } from './keys';
import { isMac } from './registry';
import { commands, type CommandId } from './table';

/** The keys of a command, if it has any. */
export function Shortcut({ command }: { command: CommandId }): ReactNode {
  const chord = commands[command].keys?.[0];
  if (!chord) return null;
  return (
    <span className="shortcut">
      {capsOf(chord, isMac).map((cap) => (
        <kbd key={cap}>{cap}</kbd>
      ))}
    </span>
  );
}
