/** The forms in which a rule can be broken. Each makes its own finding, and some are suppressed or worded apart. */
export type Variant =
  | SequenceVariant
  | ForwardingVariant
  | TimingVariant
  | PayloadVariant
  | ModeVariant
  | SessionVariant
  | TransportVariant
  | RadioVariant
  | LogVariant;

type SequenceVariant = 'omitted' | 'stray' | 'after-facch' | 'early' | 'late' | 'sti' | 'unmarked' | 'off-speech';
type ForwardingVariant = 'first' | 'speech' | 'noise' | 'bits' | 'invented' | 'before-onset' | 'gateway' | 'handover';
type TimingVariant = 'back' | 'fraction' | 'jump' | 'frozen';
type PayloadVariant = 'padding' | 'bare-sid' | 'unreadable' | 'frame-type' | 'length' | 'packing' | 'empty';
type ModeVariant = 'request' | 'reserved-request' | 'period' | 'neighbour';
type SessionVariant =
  | 'payload-type'
  | 'rsl-payload-type'
  | 'unnamed'
  | 'format'
  | 'maxptime'
  | 'never'
  | 'stops'
  | 'both-stop'
  | 'wrong-port';
type TransportVariant = 'duplicate' | 'late' | 'transport' | 'undecided' | 'mixed-batch' | 'speech-copy' | 'sid-copy';
type RadioVariant = 'sacch' | 'alone';
type LogVariant = 'refused-event' | 'refused-change' | 'inserted';
