// A value as tshark prints it for scripts.
import { addSeconds, type Timestamp } from '../../capture/timestamp';
import { hex, hexOf } from '../../dissectors/number-text';
import { displayValue } from '../../dissectors/tree/display';
import type { Field, FieldValue } from '../../dissectors/tree/field';
import type { OpenCapture } from '../types';

const NANOSECOND_DIGITS = 9;

/** Where tshark prints a number otherwise than the tree shows it: with so many hexadecimal digits, or 0 for decimal. */
const HEX_DIGITS: Readonly<Record<string, number | undefined>> = {
  '3gpp.tmsi': 0,
  'gsm_a.tmsi': 0,
  'gsm_a.L3_protocol_discriminator': 2,
  'gsm_abis_oml.sequence': 2,
  'gsm_abis_oml.fom.msg_type': 0,
  'gsm_abis_oml.fom.attr.chan_comb': 2,
  'gsm_abis_oml.fom.attr.tsc': 2,
  'gsm_abis_rsl.ipacc.speech_mode_m': 2,
  'gsm_abis_rsl.ipacc.speech_mode_s': 2,
  'ipv6.flow': 6,
  'osmux.amr_cmr': 2,
  'osmux.amr_ft': 2,
  'osmux.circuit_id': 2,
  'osmux.ctr': 2,
  'osmux.seq': 2,
};

/** A protocol has no value, so it gives its name. */
export function fieldText(field: Field, value: FieldValue, betweenBytes = ''): string {
  if (field.type === 'protocol' || field.type === 'group') return field.name;
  if (typeof value === 'string') return value;
  if (typeof value !== 'number')
    return field.type === 'bytes' ? hexOf(value, betweenBytes) : displayValue(field, value);
  if (field.type === 'float' && field.unit === 's') return value.toFixed(NANOSECOND_DIGITS);
  const digits = HEX_DIGITS[field.name] ?? (field.hex ? Math.max(1, 2 * field.size) : 0);
  return digits > 0 ? hex(value, digits) : String(value);
}

function fractionOf({ nanoseconds }: Timestamp): string {
  return String(nanoseconds).padStart(NANOSECOND_DIGITS, '0');
}

/** From the timestamp, as a number would lose its last digits. */
export function epochText({ summary, packets }: OpenCapture, packet: number): string {
  const timestamp = addSeconds(summary.epoch, packets.timeOf(packet));
  return `${timestamp.seconds}.${fractionOf(timestamp)}`;
}

/** Such as `Mar  4, 2025 09:26:53.500000000 UTC`. */
export function arrivalText({ summary, packets }: OpenCapture, packet: number): string {
  const timestamp = addSeconds(summary.epoch, packets.timeOf(packet));
  const date = new Date(timestamp.seconds * 1000);
  if (Number.isNaN(date.getTime())) return 'out of range';
  const [, day, month, year, clock] = date.toUTCString().split(' ');
  return `${month} ${day.replace(/^0/, ' ')}, ${year} ${clock}.${fractionOf(timestamp)} UTC`;
}
