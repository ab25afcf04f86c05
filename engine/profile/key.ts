import type { Cipher } from '../../dissectors/events';
import { hexOf } from '../../dissectors/number-text';

/** Such as `A5/3:0123456789abcdef`. Bytes may be set apart by spaces or colons, as logs and Wireshark print them. */
export const KEY_PATTERN =
  '^[Aa]5/?([13][: ]+(0[xX])?([0-9A-Fa-f]{2}[: ]?){8}|4[: ]+(0[xX])?([0-9A-Fa-f]{2}[: ]?){16})$';
export const KEY_FORM = 'A5/1: or A5/3: and 16 hex digits, or A5/4: and 32';

/** Null if the text is not in `KEY_FORM`. */
export function parseKey(written: string): Cipher | null {
  const text = written.trim();
  if (!new RegExp(KEY_PATTERN).test(text)) return null;
  const [algorithm, ...parts] = text.replace(/^a5\/?|0x/gi, '').split(/[: ]+/);
  const bytes = parts.join('').match(/../g) ?? [];
  return { algorithm: Number(algorithm), key: Uint8Array.from(bytes, (byte) => parseInt(byte, 16)) };
}

export function keyText({ algorithm, key }: Cipher): string {
  return `A5/${algorithm}:${hexOf(key)}`;
}
