import type { LucideIcon } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import {
  Menu as AriaMenu,
  MenuItem as AriaMenuItem,
  MenuTrigger,
  Popover,
  Separator,
} from 'react-aria-components';
import { isAvailable, runCommand } from '../commands/registry';
import { Shortcut } from '../commands/shortcut';
import { commands, type CommandId } from '../commands/table';
import { useCloseDialog } from './dialog';
import './overlays.css';
import { afterClosing } from './picker';

export function Menu({ trigger, children }: { trigger: ReactNode; children: ReactNode }): ReactNode {
  return (
    <MenuTrigger>
      {trigger}
      <Popover className="popover" offset={4}>
        <AriaMenu className="menu">{children}</AriaMenu>
      </Popover>
    </MenuTrigger>
  );
}

/** A menu at the pointer, for `showDialog`. */
export function ContextMenu(props: { label: string; x: number; y: number; children: ReactNode }): ReactNode {
  const { label, x, y, children } = props;
  const point = useRef<HTMLSpanElement>(null);
  const close = useCloseDialog();
  return (
    <>
      <span ref={point} style={{ position: 'fixed', left: x, top: y }} />
      <Popover
        className="popover"
        aria-label={label}
        triggerRef={point}
        placement="bottom start"
        offset={2}
        isOpen
        onOpenChange={close}
      >
        <AriaMenu className="menu" aria-label={label} autoFocus onClose={close}>
          {children}
        </AriaMenu>
      </Popover>
    </>
  );
}

interface ItemProps {
  label: string;
  icon?: LucideIcon;
  detail?: ReactNode;
  isDisabled?: boolean;
  onAction: () => void;
}

export function MenuItem({ label, icon: Icon, detail, isDisabled, onAction }: ItemProps): ReactNode {
  return (
    <AriaMenuItem
      className="menu-item"
      textValue={label}
      isDisabled={isDisabled}
      onAction={() => afterClosing(onAction)}
    >
      {Icon && <Icon aria-hidden className="faint" />}
      <span className="grow clip">{label}</span>
      {detail && <span className="row faint">{detail}</span>}
    </AriaMenuItem>
  );
}

export function CommandItem({ command, icon }: { command: CommandId; icon?: LucideIcon }): ReactNode {
  return (
    <MenuItem
      label={commands[command].title}
      icon={icon}
      detail={<Shortcut command={command} />}
      isDisabled={!isAvailable(command)}
      onAction={() => runCommand(command)}
    />
  );
}

export function MenuSeparator(): ReactNode {
  return <Separator className="menu-separator" />;
}
