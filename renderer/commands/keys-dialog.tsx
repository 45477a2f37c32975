import type { ReactNode } from 'react';
import { Dialog } from '../controls/dialog';
import { Shortcut } from './shortcut';
import { commandIds, commands, SECTIONS } from './table';

const [moving, series, reading, landing, writing, mail] = SECTIONS;
/** Makes three columns of about one height. */
const ORDER = [moving, series, reading, mail, landing, writing];

export function KeysDialog(): ReactNode {
  return (
    <Dialog title="Keyboard shortcuts" size="wide">
      <div className="key-sheet" role="group" aria-label="Shortcuts" tabIndex={0}>
        {ORDER.map((section) => (
          <section key={section}>
            <h3 className="caption">{section}</h3>
            <dl>
              {commandIds
                .filter((id) => commands[id].section === section && commands[id].keys)
                .map((id) => (
                  <div key={id} className="row">
                    <dt className="grow">{commands[id].title.replace('…', '')}</dt>
                    <dd>
                      <Shortcut command={id} />
                    </dd>
                  </div>
                ))}
            </dl>
          </section>
        ))}
      </div>
    </Dialog>
  );
}
