// Byte strings and addresses as people write them. Each function gives null for what is not one.
const IPV6_BYTES = 16;

/** `f0:44`, `f0-44`, `f0.44`, `f044`, `:f044` or `0xf0`. */
export function parseBytes(text: string): Uint8Array | null {
  const digits = text.replace(/^(:|0x)/i, '');
  const isSeparated = /^[\da-f]{1,2}([:.-][\da-f]{1,2})*$/i.test(digits);
  if (!isSeparated && !/^([\da-f]{2})+$/i.test(digits)) return null;
  return Uint8Array.from(digits.match(/[\da-f]{1,2}/gi) ?? [], (pair) => parseInt(pair, 16));
}

export function parseIpv4(text: string): Uint8Array | null {
  if (!/^\d{1,3}(\.\d{1,3}){3}$/.test(text)) return null;
  const parts = text.split('.').map(Number);
  return parts.every((part) => part <= 0xff) ? Uint8Array.from(parts) : null;
}

export function parseIpv6(text: string): Uint8Array | null {
  const [head, tail, ...excess] = text.split('::').map(bytesOfGroups);
  if (head === null || tail === null || excess.length > 0) return null;
  if (tail === undefined) return head.length === IPV6_BYTES ? Uint8Array.from(head) : null;
  if (head.length + tail.length >= IPV6_BYTES) return null;
  const address = new Uint8Array(IPV6_BYTES);
  address.set(head);
  address.set(tail, IPV6_BYTES - tail.length);
  return address;
}

function bytesOfGroups(text: string): number[] | null {
  const bytes: number[] = [];
  for (const group of text === '' ? [] : text.split(':')) {
    const part = /^[\da-f]{1,4}$/i.test(group) ? parseBytes(group.padStart(4, '0')) : parseIpv4(group);
    if (part === null) return null;
    bytes.push(...part);
  }
  return bytes;
}
