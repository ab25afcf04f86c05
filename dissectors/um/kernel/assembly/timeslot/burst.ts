import { BitFormat, BurstType } from '../../../../events/burst-format';
import { BurstWord } from '../../exchange';

/** A burst as TypeScript has written it. */
@unmanaged
export class Burst {
  get time(): f64 {
    return load<f64>(changetype<usize>(this), 4 * BurstWord.Time);
  }

  get frameNumber(): i64 {
    return i64(load<f64>(changetype<usize>(this), 4 * BurstWord.FrameNumber));
  }

  get packet(): u32 {
    return load<u32>(changetype<usize>(this), 4 * BurstWord.Packet);
  }

  get level(): i32 {
    return load<i32>(changetype<usize>(this), 4 * BurstWord.Level);
  }

  get type(): BurstType {
    return load<i32>(changetype<usize>(this), 4 * BurstWord.Type);
  }

  get format(): BitFormat {
    return load<i32>(changetype<usize>(this), 4 * BurstWord.Format);
  }

  get everySlotReported(): bool {
    return load<i32>(changetype<usize>(this), 4 * BurstWord.EverySlotReported) !== 0;
  }

  get bits(): usize {
    return changetype<usize>(this) + 4 * BurstWord.Bits;
  }
}
