// A field is declared once. The tree, the byte highlighting, the filter and its completion all follow from that.

/** `protocol` and `group` have no value of their own but their bytes. */
export type FieldType =
  'protocol' | 'group' | 'uint' | 'int' | 'float' | 'boolean' | 'string' | 'bytes' | 'ipv4' | 'ipv6' | 'mac';

/** Booleans are 0 or 1. Addresses, protocols and groups are their bytes. */
export type FieldValue = number | string | Uint8Array;

interface FieldOptions {
  readonly help?: string;
  readonly valueNames?: Readonly<Record<number, string>>;
  /** Shown after the value. */
  readonly unit?: string;
  /** Explains a value where names and a unit cannot. */
  readonly explain?: (value: number) => string;
  readonly hex?: boolean;
  /** The bits that it takes of its `size` bytes. */
  readonly mask?: number;
  /** A second name under which filters see it, such as `ip.addr` for `ip.src`. */
  readonly alias?: Field;
  /** Its bytes may hold a cipher key: a tree gives only their number. */
  readonly opaque?: boolean;
}

export interface Field extends FieldOptions {
  /** In filters; Wireshark's where it has the field. */
  readonly name: string;
  readonly label: string;
  readonly type: FieldType;
  /** Bytes on the wire; 0 where that varies or the field is derived. */
  readonly size: number;
}

/** The fields of one protocol. */
export type FieldSet = Readonly<Record<string, Field>>;

/** Fields of fixed size, each with its offset. */
export type Layout = readonly (readonly [field: Field, at: number])[];

/** Every field has every property, so that code which reads them meets one shape. */
export function field(type: FieldType, name: string, label: string, size: number, options: FieldOptions = {}): Field {
  const { help, valueNames, unit, explain, hex, mask, alias, opaque } = options;
  return { name, label, type, size, help, valueNames, unit, explain, hex, mask, alias, opaque };
}

export function protocol(name: string, label: string, help?: string): Field {
  return field('protocol', name, label, 0, { help });
}

export function group(name: string, label: string, help?: string): Field {
  return field('group', name, label, 0, { help });
}

export function uint(name: string, label: string, size: number, options?: FieldOptions): Field {
  return field('uint', name, label, size, options);
}

export function int(name: string, label: string, size: number, options?: FieldOptions): Field {
  return field('int', name, label, size, options);
}

/** A number in some bits of one, two or four bytes: as many as the mask needs, unless `size` says more. */
export function bits(name: string, label: string, mask: number, options?: FieldOptions & { size?: number }): Field {
  return field('uint', name, label, options?.size ?? sizeOfMask(mask), { ...options, mask });
}

export function flag(name: string, label: string, mask: number, options?: FieldOptions & { size?: number }): Field {
  return field('boolean', name, label, options?.size ?? sizeOfMask(mask), { ...options, mask });
}

export function text(name: string, label: string, help?: string): Field {
  return field('string', name, label, 0, { help });
}

export function octets(name: string, label: string, options?: FieldOptions): Field {
  return field('bytes', name, label, 0, options);
}

const ADDRESS_SIZES = { ipv4: 4, ipv6: 16, mac: 6 } as const;

export function address(type: keyof typeof ADDRESS_SIZES, name: string, label: string, options?: FieldOptions): Field {
  return field(type, name, label, ADDRESS_SIZES[type], options);
}

function sizeOfMask(mask: number): number {
  if (mask > 0xffff) return 4;
  return mask > 0xff ? 2 : 1;
}
