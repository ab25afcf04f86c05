import { TOLERANCES } from '../../correlator/options';
import { RULE_IDS, RULES, SEVERITIES } from '../../correlator/catalog/rules';
import { NARROWBAND, WIDEBAND } from '../../dissectors/amr/modes';
import { KEY_FORM, KEY_PATTERN } from './key';

export const PROFILE_VERSION = 1;

export type SchemaType = 'object' | 'array' | 'string' | 'number' | 'integer';

/** The part of JSON Schema that the profile needs. `parseProfile` checks against it, and the editor completes from it. */
export interface Schema {
  readonly description?: string;
  readonly type?: SchemaType | readonly SchemaType[];
  readonly enum?: readonly (string | number)[];
  readonly default?: string | number;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly pattern?: string;
  readonly patternErrorMessage?: string;
  readonly items?: Schema;
  readonly minItems?: number;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: false;
}

const LARGEST_TOLERANCE = 3_600_000;
const OCTET = '(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)';
const IPV6 = '[0-9A-Fa-f]{0,4}(:[0-9A-Fa-f]{0,4}){2,7}';

function object(description: string, properties: Record<string, Schema>): Schema {
  return { description, type: 'object', properties, additionalProperties: false };
}

function integer(description: string, minimum: number, maximum: number): Schema {
  return { description, type: 'integer', minimum, maximum };
}

function ports(description: string): Schema {
  return { description, type: 'array', items: integer('A port.', 1, 65_535) };
}

function endpoint(description: string): Schema {
  return {
    description,
    type: 'string',
    pattern: `^(${OCTET}(\\.${OCTET}){3}(:\\d{1,5})?|${IPV6}|\\[${IPV6}\\]:\\d{1,5})$`,
    patternErrorMessage:
      'Expected an address, with or without a port, such as "192.0.2.1:4020" or "[2001:db8::1]:4020".',
  };
}

function codecSet(modeNames: readonly string[]): Schema {
  const description = 'The active codec set, as bit rates in kbit/s.';
  return { description, type: 'array', minItems: 1, items: { enum: modeNames.map(Number) } };
}

const RULE_SETTINGS = Object.fromEntries(
  RULE_IDS.map((id): [string, Schema] => {
    const { title, condition, severity } = RULES[id];
    return [id, { description: `${title}. ${condition}`, enum: [...SEVERITIES, 'off'], default: severity }];
  }),
);

const TOLERANCE_SETTINGS = Object.fromEntries(
  Object.entries(TOLERANCES).map(([name, entry]): [string, Schema] => [
    name,
    { description: entry.help, type: 'number', default: entry.default, minimum: 0, maximum: LARGEST_TOLERANCE },
  ]),
);

const STREAM = object('Applies to the streams that match all of ssrc, source and destination that are given.', {
  ssrc: {
    ...integer('Selects by SSRC or Osmux circuit: a number, or hex in quotes.', 0, 0xffffffff),
    type: ['integer', 'string'],
    pattern: '^0[xX][0-9A-Fa-f]{1,8}$',
    patternErrorMessage: 'Expected a number, or hex such as "0x0708fc41".',
  },
  source: endpoint("Selects by the sender's address, or address and port."),
  destination: endpoint("Selects by the receiver's address, or address and port."),
  direction: { description: 'Uplink comes from the mobile.', enum: ['uplink', 'downlink'] },
  codec: { description: 'What the payload holds.', enum: [NARROWBAND.name, WIDEBAND.name] },
  packing: { description: 'The payload format of RFC 4867.', enum: ['octet-aligned', 'bandwidth-efficient'] },
  codecSet: codecSet([...NARROWBAND.modeNames, ...WIDEBAND.modeNames]),
});

const LCHAN = object('Applies to the lchans that match all of arfcn, trx, timeslot and subchannel that are given.', {
  arfcn: integer('Selects by carrier.', 0, 1023),
  trx: integer('Selects by TRX number.', 0, 255),
  timeslot: integer('Selects by timeslot.', 0, 7),
  subchannel: integer('Selects a half-rate sub-channel.', 0, 1),
  rate: { description: 'TCH/F or TCH/H.', enum: ['full', 'half'] },
  codecSet: codecSet(NARROWBAND.modeNames),
  key: {
    description: `The cipher and Kc of your own call: ${KEY_FORM}.`,
    type: 'string',
    pattern: KEY_PATTERN,
    patternErrorMessage: `Expected ${KEY_FORM}.`,
  },
});

export const PROFILE_SCHEMA = object('A dtxscope profile.', {
  version: { description: 'The version of the profile format.', enum: [PROFILE_VERSION] },
  rules: object('Gives a rule another severity, or switches it off.', RULE_SETTINGS),
  tolerances: object('How much the rules let pass.', TOLERANCE_SETTINGS),
  ports: object('Ports to read as a protocol, besides those that are usual or recognised by content.', {
    gsmtap: ports('UDP ports of GSMTAP.'),
    trxd: ports("The transceiver's data ports, in TRX order."),
    rsl: ports('TCP ports of RSL over IPA.'),
    osmux: ports('UDP ports of Osmux.'),
  }),
  streams: {
    description: 'Corrects what is detected of RTP streams. Later entries win.',
    type: 'array',
    items: STREAM,
  },
  lchans: { description: 'Corrects what is detected on the air. Later entries win.', type: 'array', items: LCHAN },
});
