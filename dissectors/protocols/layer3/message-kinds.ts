// Tells layer 3 messages apart (TS 24.007 §11.2.3).

export const enum Discriminator {
  CallControl = 3,
  Mobility = 5,
  RadioResources = 6,
  ShortMessages = 9,
}

/** The protocol discriminator, then the message type. */
export const enum MessageKind {
  None = -1,
  Setup = 0x305,
  Disconnect = 0x325,
  Detach = 0x501,
  LocationUpdatingAccept = 0x502,
  LocationUpdatingRequest = 0x508,
  IdentityResponse = 0x519,
  TmsiReallocation = 0x51a,
  ServiceRequest = 0x524,
  ReestablishmentRequest = 0x528,
  ChannelRelease = 0x60d,
  SystemInformation3 = 0x61b,
  SystemInformation6 = 0x61e,
  Paging1 = 0x621,
  Paging2 = 0x622,
  Paging3 = 0x624,
  PagingResponse = 0x627,
  HandoverFailure = 0x628,
  AssignmentComplete = 0x629,
  HandoverCommand = 0x62b,
  HandoverComplete = 0x62c,
  AssignmentCommand = 0x62e,
  AssignmentFailure = 0x62f,
  CipheringComplete = 0x632,
  ShortMessageData = 0x901,
}

/** Outside RR, the two upper bits of the type are a send sequence number. */
export const SEQUENCED_TYPE_MASK = 0x3f;

export function messageKindOf(bytes: Uint8Array, start: number, end: number): MessageKind {
  if (end - start < 2) return MessageKind.None;
  const discriminator = bytes[start] & 0x0f;
  const isRadio = discriminator === Discriminator.RadioResources;
  // In RR and MM the upper half is a skip indicator: unless it is 0, the message is to be ignored.
  if ((isRadio || discriminator === Discriminator.Mobility) && bytes[start] !== discriminator) return MessageKind.None;
  return (discriminator << 8) | (isRadio ? bytes[start + 1] : bytes[start + 1] & SEQUENCED_TYPE_MASK);
}
