import type { ComponentProps, JSX } from 'preact';
import { isEnabled, runCommand } from '../commands/handlers';
import { tipOf } from '../commands/keys';
import type { CommandId } from '../commands/table';
import { Icon, type IconName } from './Icon';

interface Props extends Omit<ComponentProps<'button'>, 'class' | 'icon'> {
  icon: IconName;
  /** Its tooltip and its name for a screen reader. */
  label: string;
}

export function IconButton({ icon, label, ...rest }: Props): JSX.Element {
  return (
    <button type="button" class="icon-button" title={label} aria-label={label} {...rest}>
      <Icon name={icon} />
    </button>
  );
}

export function CommandButton({ icon, command }: { icon: IconName; command: CommandId }): JSX.Element {
  return (
    <IconButton icon={icon} label={tipOf(command)} disabled={!isEnabled(command)} onClick={() => runCommand(command)} />
  );
}
