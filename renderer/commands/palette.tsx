import { useState, type ReactNode } from 'react';
import { Picker } from '../controls/picker';
import { isAvailable, runCommand } from './registry';
import { Shortcut } from './shortcut';
import { commandIds, commands, SECTIONS } from './table';

const ORDER = [...SECTIONS.slice(1), SECTIONS[0]];

/** Moving around comes last, since nobody opens a palette to press "j". */
export function Palette(): ReactNode {
  const [choices] = useState(() =>
    ORDER.flatMap((section) => commandIds.filter((id) => commands[id].section === section))
      .filter((id) => id !== 'palette' && isAvailable(id))
      .map((id) => ({
        id,
        label: commands[id].title,
        detail: <Shortcut command={id} />,
        choose: () => runCommand(id),
      })),
  );
  return <Picker title="Command palette" placeholder="Type a command" choices={choices} />;
}
