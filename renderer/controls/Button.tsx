import type { ComponentProps, JSX } from 'preact';
import { Icon, type IconName } from './Icon';

interface Props extends Omit<ComponentProps<'button'>, 'class' | 'icon'> {
  icon?: IconName;
  variant?: 'primary' | 'quiet';
}

export function Button({ icon, variant, children, ...rest }: Props): JSX.Element {
  return (
    <button type="button" class={`button ${variant ?? ''}`} {...rest}>
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}
