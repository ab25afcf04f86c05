import { signal, type Signal } from '@preact/signals';
import { host } from '../host/host';

const FORMAT_VERSION = 1;

/**
 * A signal that is remembered between runs under `name`: small letters, digits and hyphens.
 * A stored value of another type than `initial`, or not among `choices`, is ignored.
 */
export function setting<Value>(name: string, initial: Value, choices?: readonly Value[]): Signal<Value> {
  const stored = host.setting(name, FORMAT_VERSION) as Value;
  const sameType =
    stored !== null && typeof stored === typeof initial && Array.isArray(stored) === Array.isArray(initial);
  let saved = sameType && (choices?.includes(stored) ?? true) ? stored : initial;
  const state = signal(saved);
  state.subscribe((value) => {
    if (value !== saved) host.saveSetting(name, FORMAT_VERSION, value);
    saved = value;
  });
  return state;
}
