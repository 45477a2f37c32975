import { Download } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { isOverlayOpen, isTyping, useCommand } from '../commands/registry';
import { showDialog } from '../controls/dialog';
import { Blank } from '../controls/notice';
import { attempt } from '../controls/toasts';
import { useServiceEvents } from '../service/bridge';
import { call } from '../service/calls';
import { importFiles, importSources } from './importing';
import { OpenLinkDialog, OpenMailboxDialog } from './open-dialog';
import { SetAsideDialog } from './set-aside-dialog';
import './sources.css';

/** A link is shown before it is fetched, since a clipboard can hold anything. */
function receive(data: DataTransfer | null): void {
  const text = data?.getData('text/plain').trim() ?? '';
  if (data?.files.length) attempt(importFiles([...data.files]));
  else if (/^(https?|imaps?):\/\/\S+$/i.test(text)) showDialog(<OpenLinkDialog pasted={text} />);
}

/** Returns whether files are being held over the window. */
function useDropAndPaste(): boolean {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const on = <Type extends keyof WindowEventMap>(
      type: Type,
      listener: (event: WindowEventMap[Type]) => void,
    ): void => window.addEventListener(type, listener, { signal: listening.signal });
    const holdsFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;
    on('dragover', (event) => {
      if (holdsFiles(event) || !isTyping(event.target)) event.preventDefault();
      setHovering(holdsFiles(event));
    });
    on('dragleave', (event) => event.relatedTarget === null && setHovering(false));
    on('drop', (event) => {
      setHovering(false);
      if (!holdsFiles(event) && isTyping(event.target)) return;
      event.preventDefault();
      receive(event.dataTransfer);
    });
    on('paste', (event) => !isTyping(event.target) && !isOverlayOpen() && receive(event.clipboardData));
    return () => listening.abort();
  }, []);
  return hovering;
}

/** Every way in for mail that is not an account. */
export function Intake(): ReactNode {
  useCommand('open-mailbox', () => showDialog(<OpenMailboxDialog />));
  useCommand('open-link', () => showDialog(<OpenLinkDialog />));
  useCommand('set-aside', () => showDialog(<SetAsideDialog />));
  useServiceEvents((event) => event.type === 'open-sources' && attempt(importSources(event.sources)));
  useEffect(() => {
    // A service that is out of reach is reported by the window as a whole.
    call('getHost', {}).then(
      ({ startSources }) => attempt(importSources(startSources)),
      () => null,
    );
  }, []);
  if (!useDropAndPaste()) return null;
  return (
    <div className="drop-target">
      <Blank icon={Download} title="Drop to read this mail">
        Mailboxes, .patch and .eml files. They are only read.
      </Blank>
    </div>
  );
}
