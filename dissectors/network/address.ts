import { u16 } from '../bytes';

const IPV6_GROUPS = 8;

export function formatIpv4(bytes: Uint8Array, at: number): string {
  return `${bytes[at]}.${bytes[at + 1]}.${bytes[at + 2]}.${bytes[at + 3]}`;
}

/** RFC 5952: the first longest run of two or more zero groups becomes `::`. */
function formatGroups(groups: readonly number[]): string {
  let longestStart = 0;
  let longest = 0;
  for (let index = 0, run = 0; index < IPV6_GROUPS; index++) {
    run = groups[index] === 0 ? run + 1 : 0;
    if (run > longest) [longestStart, longest] = [index + 1 - run, run];
  }
  const texts = groups.map((group) => group.toString(16));
  if (longest < 2) return texts.join(':');
  return `${texts.slice(0, longestStart).join(':')}::${texts.slice(longestStart + longest).join(':')}`;
}

function formatIpv6(bytes: Uint8Array, at: number): string {
  return formatGroups(Array.from({ length: IPV6_GROUPS }, (_, group) => u16(bytes, at + 2 * group)));
}

export function formatAddress(bytes: Uint8Array, at: number, length: number): string {
  return length === 4 ? formatIpv4(bytes, at) : formatIpv6(bytes, at);
}

/** An address written by someone else, in the form that flows have. A host name stays as it is. */
export function normaliseAddress(text: string): string {
  const bare = text.replace(/^\[|\]$/g, '');
  if (!/^[\da-f:]*:[\da-f:]*$/i.test(bare)) return bare;
  const [head, tail = []] = bare.split('::').map((part) => (part === '' ? [] : part.split(':')));
  const zeros = IPV6_GROUPS - head.length - tail.length;
  if (zeros < 0) return bare;
  return formatGroups([...head, ...Array<string>(zeros).fill('0'), ...tail].map((group) => parseInt(group, 16)));
}
