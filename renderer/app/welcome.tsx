import { AtSign, FolderOpen, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { Shortcut } from '../commands/shortcut';
import { Button } from '../controls/button';

export function Welcome({ buildingDemo }: { buildingDemo: boolean }): ReactNode {
  return (
    <main className="welcome">
      <img src="icon.svg" alt="" width={72} height={72} />
      <h1>Appliqué</h1>
      <p className="welcome-lead">Patches from the list, as commits in your repository.</p>
      <div className="welcome-ways">
        <Button autoFocus variant="primary" icon={Play} command="try-demo" isPending={buildingDemo}>
          Try the demo
        </Button>
        <p>A small repository and a list to go with it. Needs no account or network.</p>
        <Button icon={AtSign} command="add-account">
          Add account
        </Button>
        <p>Follow list folders over IMAP. Your mail is never moved or deleted.</p>
        <Button icon={FolderOpen} command="open-mailbox">
          Open mailbox
        </Button>
        <p>An mbox, a Maildir or patch files. You can also drop them here, or paste a link to a thread.</p>
      </div>
      <p className="row faint">
        <Shortcut command="palette" /> commands <Shortcut command="keys" /> keys
      </p>
    </main>
  );
}
