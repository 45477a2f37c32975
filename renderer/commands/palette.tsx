import { useState, type ReactNode } from 'react';
import { Picker } from '../controls/picker';
import { isAvailable, runCommand } from './registry';
import { Shortcut } from './shortcut';
import { commandIds, commands, SECTIONS } from './table';

const [moving, series, reading, ...acting] = SECTIONS;
const ORDER = [series, ...acting, reading, moving];

/** Reading and moving around come last, since nobody opens a palette to press "j". */
export function Palette(): ReactNode {
  const [choices] = useState(() =>
    ORDER.flatMap((section) => commandIds.filter((id) => commands[id].section === section))
      .filter((id) => id !== 'palette' && isAvailable(id))
      .map((id) => ({
        id,
        label: commands[id].title,
        group: commands[id].section,
        also: commands[id].also,
        detail: <Shortcut command={id} />,
        choose: () => runCommand(id),
      })),
  );
  return <Picker title="Command palette" placeholder="Type a command" choices={choices} />;
}
