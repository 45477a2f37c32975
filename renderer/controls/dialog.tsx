import { useMutation } from '@tanstack/react-query';
import { X } from 'lucide-react';
import { createContext, use, type ReactNode } from 'react';
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from 'react-aria-components';
import { problemOf } from '../../shared/problem';
import { createStore, useStore } from '../app/store';
import { Button } from './button';
import { ProblemNotice } from './notice';
import './overlays.css';

const open = createStore<{ key: number; element: ReactNode; close: () => void }[]>([]);
const Closing = createContext(() => {});
let opened = 0;

/** Shows a dialog above whatever is open. It stays until it calls {@link useCloseDialog}'s function. */
export function showDialog(element: ReactNode): void {
  const key = opened++;
  const close = (): void => open.set(open.get().filter((dialog) => dialog.key !== key));
  open.set([...open.get(), { key, element, close }]);
}

export function useCloseDialog(): () => void {
  return use(Closing);
}

export function DialogHost(): ReactNode {
  return useStore(open).map(({ key, element, close }) => (
    <Closing key={key} value={close}>
      {element}
    </Closing>
  ));
}

interface FrameProps {
  title: string;
  size?: 'normal' | 'wide' | 'full' | 'screen' | 'picker';
  /** Set where a stray click outside would throw away what was typed. */
  holdsInput?: boolean;
  children: ReactNode;
}

export function DialogFrame({ title, size = 'normal', holdsInput, children }: FrameProps): ReactNode {
  return (
    <ModalOverlay className="backdrop" isOpen isDismissable={!holdsInput} onOpenChange={useCloseDialog()}>
      <Modal className="modal" data-size={size}>
        <AriaDialog className="dialog" aria-label={title}>
          {children}
        </AriaDialog>
      </Modal>
    </ModalOverlay>
  );
}

export function TitleBar({ title }: { title: string }): ReactNode {
  return (
    <div className="dialog-title row">
      <Heading slot="title" className="grow clip">
        {title}
      </Heading>
      <Button variant="quiet" icon={X} aria-label="Close" onPress={useCloseDialog()} />
    </div>
  );
}

export function Dialog({ children, ...frame }: FrameProps): ReactNode {
  return (
    <DialogFrame {...frame}>
      <TitleBar title={frame.title} />
      <div className="dialog-body stack">{children}</div>
    </DialogFrame>
  );
}

interface FormProps extends FrameProps {
  submitLabel: string;
  /** The dialog closes when this succeeds, unless it answers `'stay'`. A failure is shown in the dialog. */
  onSubmit: () => Promise<unknown> | void;
  canSubmit?: boolean;
  danger?: boolean;
  /** Only the button itself submits, so that an Enter meant for the step before cannot. */
  deliberate?: boolean;
  /** Further buttons, set apart at the start of the footer. */
  aside?: ReactNode;
}

export function FormDialog(props: FormProps): ReactNode {
  const { title, size, submitLabel, onSubmit, canSubmit = true, danger, deliberate, aside, children } = props;
  const close = useCloseDialog();
  const submission = useMutation({
    mutationFn: async () => onSubmit(),
    onSuccess: (outcome) => outcome !== 'stay' && close(),
  });
  return (
    <DialogFrame title={title} size={size} holdsInput>
      <form
        className="dialog"
        onSubmit={(event) => {
          event.preventDefault();
          if (canSubmit && !submission.isPending) submission.mutate();
        }}
        onKeyDown={(event) => {
          if (event.key !== 'Enter') return;
          if (deliberate && !(event.target instanceof HTMLButtonElement)) event.preventDefault();
          else if ((event.ctrlKey || event.metaKey) && !event.repeat && !deliberate)
            event.currentTarget.requestSubmit();
        }}
      >
        <TitleBar title={title} />
        <div className="dialog-body stack">{children}</div>
        {submission.error && <ProblemNotice problem={problemOf(submission.error)} />}
        <div className="dialog-footer row">
          <div className="row grow">{aside}</div>
          <Button onPress={close}>Cancel</Button>
          <Button
            // A new button, which does not inherit the focus.
            key={String(deliberate)}
            type="submit"
            variant={danger ? 'danger' : 'primary'}
            isDisabled={!canSubmit}
            isPending={submission.isPending}
          >
            {submitLabel}
          </Button>
        </div>
      </form>
    </DialogFrame>
  );
}
