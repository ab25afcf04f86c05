// Where we and a peer differ and we are not wrong, each with its reason.

type Reasons = Readonly<Record<string, string>>;

export const ELEMENTS_THAT_DIFFER: Reasons = {
  'RSL element 0x40': 'Siemens uses it on E1 lines, and only IPA is read.',
};

export const MASKS_THAT_DIFFER: Reasons = {
  'osmo_trxd.mod': 'The width follows the modulation. The values are compared in packets.',
  'osmo_trxd.tsc_set': 'The width follows the modulation. The values are compared in packets.',
  'gsm_abis_rsl.ms_power_lev': 'It has other bits in each of two elements. The values are compared in packets.',
};

export const WRAPPINGS_THAT_DIFFER: Reasons = {
  'ERSPAN III of IP': 'tshark 4.0 reads only Ethernet in it.',
};

export const VALUES_THAT_TSHARK_LACKS: Readonly<Record<string, ((value: number) => boolean) | undefined>> = {
  // It names only the stream of the first TRX.
  'gsm_ipa.protocol': (stream) => stream > 0 && stream < 0x20,
  // gr-gsm puts channel types here. Those are compared as gsmtap.chan_type.
  'gsmtap.burst_type': (type) => type > 8,
  // It names few EtherTypes here. The same table is compared as eth.type.
  'gre.proto': (type) => [0x8100, 0x8848, 0x8864, 0x88a8, 0x9100].includes(type),
  // NO_DATA, which is compared as amr.nb.toc.ft.
  'osmux.amr_ft': (type) => type === 15,
};

export const NAMES_OF_OTHER_VALUES: Reasons = {
  'gsm_abis_oml.fom.attr.chan_comb == "bcch"': "Ours is tshark's Main BCCH, and filters have always read it so.",
};

export const FIELDS_NOT_COMPARED: Reasons = {
  'frame.protocols': 'Each program has its own layers.',
  'data.data': 'It is what a program does not read.',
  'data.len': 'It is what a program does not read.',
  'frame.time_epoch': 'No wire format, and rounded differently.',
  'gsmtap_log.timestamp': 'tshark prints it as a date.',
};

/** By `packets -T fields`. */
export const PRINTED_OTHERWISE: Reasons = {
  'gsmtap_log.string': 'What could be a key is hidden, and control characters are spelt otherwise.',
  'osmo_trxd.burst.sbits': 'tshark sets these bytes apart, unlike any others.',
  'osmo_trxd.burst.hbits': 'tshark sets these bytes apart, unlike any others.',
};

/** One side may leave occurrences of a field out. Those that both show must still agree. */
interface Leeway {
  readonly fields: RegExp;
  /** Only in packets with this protocol. */
  readonly within?: string;
  readonly weShow: 'fewer' | 'more';
  readonly reason: string;
}

export const FIELDS_THAT_DIFFER: readonly Leeway[] = [
  { fields: /^gsmtap\./, within: 'gsmtap_log', weShow: 'more', reason: 'tshark shows no GSMTAP header before a log.' },
  { fields: /^amr\./, within: 'gsmtap', weShow: 'more', reason: 'tshark reads no voice frames.' },
  { fields: /^gsm_a\.L3_protocol_discriminator$/, weShow: 'fewer', reason: 'tshark shows it twice in some messages.' },
  {
    fields: /^3gpp\.tmsi$/,
    within: 'gsm_a.ccch',
    weShow: 'more',
    reason: 'tshark 4.0 has a bare TMSI only as gsm_a.tmsi.',
  },
  { fields: /^gsm_abis_rsl\.ie_length$/, weShow: 'more', reason: 'tshark shows none for the elements of ip.access.' },
  {
    fields: /^gsm_a\.rr\.inc_arfcn_bitmap$/,
    within: 'gsm_abis_rsl',
    weShow: 'fewer',
    reason: 'Where a channel identification has no mobile allocation, tshark takes the next element for it.',
  },
];
