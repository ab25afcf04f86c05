// Wireshark's fields that follow from others of ours.
import { LAYER3_FIELDS } from '../../dissectors/protocols/layer3/tree';
import { type Field, type FieldValue, protocol, text, uint } from '../../dissectors/tree/field';
import { COMMON_FIELDS } from '../../dissectors/tree/writer';
import { DTX_FIELDS } from './capture-fields';

/** Each field that gives it a value, and what becomes of that value. */
type Inputs = readonly (readonly [field: Field, convert: (value: FieldValue) => FieldValue])[];

/** Wireshark's numbers. */
const EXPERT_LEVELS: Readonly<Record<string, number>> = { info: 0x40_0000, warning: 0x60_0000, error: 0x80_0000 };
const NO_BYTES = new Uint8Array(0);

const present = (): FieldValue => NO_BYTES;
const unchanged = (value: FieldValue): FieldValue => value;

export const COMBINED_FIELDS: ReadonlyMap<Field, Inputs> = new Map<Field, Inputs>([
  [protocol('gsm_a.rr', 'Radio resources', 'Any RR message.'), [[LAYER3_FIELDS.rrType, present]]],
  [
    protocol('_ws.expert', 'Expert information', 'A finding points at the packet, or it is malformed.'),
    [
      [DTX_FIELDS.severity, present],
      [COMMON_FIELDS.malformed, present],
    ],
  ],
  [
    text('_ws.expert.message', 'Message'),
    [
      [DTX_FIELDS.message, unchanged],
      [COMMON_FIELDS.malformed, unchanged],
    ],
  ],
  [
    uint('_ws.expert.severity', 'Severity', 0, {
      valueNames: {
        0x20_0000: 'Chat',
        [EXPERT_LEVELS.info]: 'Note',
        [EXPERT_LEVELS.warning]: 'Warning',
        [EXPERT_LEVELS.error]: 'Error',
      },
    }),
    [
      [DTX_FIELDS.severity, (severity) => EXPERT_LEVELS[String(severity)]],
      [COMMON_FIELDS.malformed, () => EXPERT_LEVELS.error],
    ],
  ],
]);
