// What tshark declares, and what it reads from a capture.
import { addTo } from '../../correlator/grouping';
import type { Field } from '../../dissectors/tree/field';
import { FIELDS_BY_NAME } from '../../dissectors/describe/fields';
import { FILTER_FIELDS } from '../../engine/filter/catalog';
import { run } from './peers';

/** What tshark has to be told, and dtxscope finds out by itself. */
export const DECODE_AS = [
  ['--enable-heuristic', 'rtp_udp'],
  ['-d', 'rtp.pt==98,amr'],
  ['-d', 'udp.port==5702-5730,osmo_trxd'],
  ['-d', 'udp.port==5700-5701,osmo_trxc'],
  ['-d', 'udp.port==5703,osmo_trxc'],
  ['-d', 'udp.port==5705,osmo_trxc'],
  ['-d', 'udp.port==1984,osmux'],
  ['-o', 'gsm_abis_rsl.use_ipaccess_rsl:TRUE'],
].flat();

/** No value holds it. */
const BETWEEN_VALUES = '\x1f';

/** A field that we and tshark have under one name. */
export interface SharedField {
  readonly field: Field;
  /** tshark's; 0 for whole bytes. */
  readonly mask: number;
}

export async function sharedFields(): Promise<SharedField[]> {
  const shared = new Map<string, SharedField>();
  for (const line of (await run('tshark', ['-G', 'fields'])).split('\n')) {
    const [kind, , name, , , , mask] = line.split('\t');
    const field = FIELDS_BY_NAME.get(name);
    if (kind !== 'F' || !field) continue;
    shared.set(name, { field, mask: Number(mask) });
  }
  return [...shared.values()];
}

type NamedValue = readonly [value: number, name: string];

/** By field, in tshark's order. A flag has a name for 1 and for 0. */
export async function valueNames(): Promise<Map<Field, NamedValue[]>> {
  const ours = new Map(FILTER_FIELDS.map((field) => [field.name, field]));
  const names = new Map<Field, NamedValue[]>();
  const lines = (await run('tshark', ['-G', 'values'])).matchAll(/^([VT])\t([^\t]+)\t([^\t]+)\t(.*)$/gm);
  for (const [, kind, name, first, second] of lines) {
    const field = ours.get(name);
    if (!field) continue;
    if (kind === 'T') addTo(names, field, [1, first]);
    addTo(names, field, [kind === 'T' ? 0 : Number(first), second]);
  }
  return names;
}

/** The value that each name has in tshark's filters: letter case does not count, and of equal names the first. */
export function valuesInFilters(named: readonly NamedValue[]): Map<string, number> {
  return new Map(named.toReversed().map(([value, name]) => [name.toLowerCase(), value]));
}

/** For each packet, the values of each field in the order of `fields`. */
export async function dissected(
  file: string,
  fields: readonly string[],
  flags: readonly string[],
): Promise<string[][][]> {
  const columns = ['-T', 'fields', '-E', `aggregator=${BETWEEN_VALUES}`, ...fields.flatMap((name) => ['-e', name])];
  const lines = (await run('tshark', ['-n', '-r', file, ...DECODE_AS, ...flags, ...columns])).split('\n').slice(0, -1);
  return lines.map((line) => line.split('\t').map((cell) => (cell === '' ? [] : cell.split(BETWEEN_VALUES))));
}
