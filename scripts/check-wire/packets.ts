// Every field that we and tshark have under one name, packet by packet.
import { writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { pcapngOf } from '../../capture/testing/captures';
import { addSeconds } from '../../capture/timestamp';
import { addTo } from '../../correlator/grouping';
import { formatAddress, normaliseAddress } from '../../dissectors/network/address';
import { dissect } from '../../dissectors/testing/dissect';
import { frameOf } from '../../dissectors/testing/packets';
import type { Field, FieldValue } from '../../dissectors/tree/field';
import { fieldCollector } from '../../dissectors/describe/describe-packet';
import { FRAME_FIELDS } from '../../dissectors/describe/frame';
import { fieldText } from '../../engine/packets/field-text';
import { captures, type Trial } from './captures';
import { FIELDS_NOT_COMPARED, FIELDS_THAT_DIFFER, PRINTED_OTHERWISE } from './known-differences';
import { secretsIn, withoutSecrets } from '../../dissectors/protocols/osmo-log/secrets';
import type { Tally } from './tally';
import { dissected, type SharedField } from './tshark';

/** How tshark says that a packet makes no sense. */
const COMPLAINTS = ['_ws.malformed', 'amr.not_enough_data_for_frames', 'amr.superfluous_data'];

function ourText({ type }: Field, value: FieldValue): string {
  if (!(value instanceof Uint8Array)) return String(value);
  return type === 'ipv4' || type === 'ipv6'
    ? formatAddress(value, 0, value.length)
    : Buffer.from(value).toString('hex');
}

function theirText({ type, name }: Field, text: string): string {
  if (name === 'gsmtap_log.string') {
    // tshark spells out the newline, and shows what could be a key.
    const line = text.replace(/\\n$/, '\n');
    return withoutSecrets(line, secretsIn(line));
  }
  if (type === 'string' || type === 'ipv4') return text;
  if (type === 'ipv6') return normaliseAddress(text);
  if (type === 'bytes' || type === 'mac') return text.replace(/[: ]/g, '');
  // Newer versions print a flag as a word.
  return { True: '1', False: '0' }[text] ?? String(Number(text));
}

function isPartOf(part: readonly string[], whole: readonly string[]): boolean {
  return whole.reduce((found, value) => found + Number(value === part[found]), 0) === part.length;
}

/** `protocols` are those that we see in the packet. */
function agrees({ name }: Field, ours: readonly string[], theirs: readonly string[], protocols: string): boolean {
  if (ours.join() === theirs.join()) return true;
  return FIELDS_THAT_DIFFER.some(({ fields, within, weShow }) => {
    if (!fields.test(name) || !protocols.includes(within ?? '')) return false;
    return weShow === 'fewer' ? isPartOf(ours, theirs) : isPartOf(theirs, ours);
  });
}

async function checkTrial(
  tally: Tally,
  trial: Trial,
  fields: readonly Field[],
  folder: string,
  met: Set<Field>,
): Promise<void> {
  const { packets } = trial;
  const file = join(folder, `${trial.name}.pcapng`);
  const context = dissect(packets).context(trial.format);
  const records = packets.map((packet) => ({
    timestamp: addSeconds(context.epoch, packet.time),
    linkType: packet.linkType,
    data: frameOf(packet),
  }));
  writeFileSync(file, pcapngOf(records));
  const rows = await dissected(file, [...fields.map(({ name }) => name), ...COMPLAINTS], trial.flags ?? []);

  const found = new Map<Field, string[]>();
  const printed = new Map<Field, string[]>();
  const collect = fieldCollector(context, [...fields, FRAME_FIELDS.protocols], (field, value) => {
    found.set(field, [...(found.get(field) ?? []), ourText(field, value)]);
    addTo(printed, field, fieldText(field, value));
  });
  packets.forEach((packet, index) => {
    const place = trial.places?.[index] ?? `packet ${packet.number} of ${trial.name}`;
    found.clear();
    printed.clear();
    collect(packet);
    const protocols = String(found.get(FRAME_FIELDS.protocols));
    fields.forEach((field, column) => {
      const ours = found.get(field) ?? [];
      const theirs = rows[index][column].map((text) => theirText(field, text));
      if (ours.length + theirs.length === 0) return;
      if (ours.join() === theirs.join() && !(field.name in PRINTED_OTHERWISE)) {
        const [own, peers] = [printed.get(field), rows[index][column]].map(String);
        tally.check(
          'printed fields',
          `${field.name} as printed`,
          own === peers,
          `ours is ${own}, and tshark's ${peers}`,
        );
      }
      if (ours.length > 0 && theirs.length > 0) met.add(field);
      tally.check(
        'fields in packets',
        field.name,
        agrees(field, ours, theirs, protocols),
        `in ${place} ours is [${ours}], and tshark's [${theirs}]`,
      );
    });
    const complaints = COMPLAINTS.filter((_, column) => rows[index][fields.length + column].length > 0);
    tally.check(
      'packets',
      trial.name,
      trial.isRecorded || complaints.length === 0,
      `tshark says ${complaints} of ${place}`,
    );
  });
}

export async function checkPackets(tally: Tally, shared: readonly SharedField[], folder: string): Promise<void> {
  const fields = shared
    .map(({ field }) => field)
    .filter(
      ({ type, name, opaque }) => type !== 'protocol' && type !== 'group' && !opaque && !(name in FIELDS_NOT_COMPARED),
    );
  const met = new Set<Field>();
  const waiting = await captures();
  const work = async (): Promise<void> => {
    for (let trial = waiting.shift(); trial; trial = waiting.shift())
      await checkTrial(tally, trial, fields, folder, met);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  const unmet = fields.filter((field) => !met.has(field)).map(({ name }) => name);
  tally.remark(
    `${met.size} of ${fields.length} shared fields were met in a packet.${unmet.length > 0 ? ` Not met: ${unmet.join(', ')}.` : ''}`,
  );
}
