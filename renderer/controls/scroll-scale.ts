/** Browsers cut elements off at 16 to 33 million pixels, so a longer list scrolls on a smaller scale. */
const TALLEST_SPACER = 8_000_000;

/** Converts between a list's top row, with its fraction, and its scroll position in pixels. */
export class ScrollScale {
  readonly spacerHeight: number;
  readonly visibleRows: number;
  readonly lastTop: number;
  /** A pixel of scrolling moves the rows by more than a pixel. */
  readonly isCompressed: boolean;
  private readonly lastScroll: number;

  constructor(count: number, rowHeight: number, viewHeight: number) {
    this.spacerHeight = Math.min(count * rowHeight, TALLEST_SPACER);
    this.isCompressed = count * rowHeight > TALLEST_SPACER;
    this.visibleRows = viewHeight / rowHeight;
    this.lastTop = Math.max(0, count - this.visibleRows);
    this.lastScroll = Math.max(1, this.spacerHeight - viewHeight);
  }

  confined(top: number): number {
    return Math.max(0, Math.min(this.lastTop, top));
  }

  topAt(scroll: number): number {
    // At some display scales the browser stops a fraction of a pixel short of the end.
    return scroll > this.lastScroll - 1 && scroll > 0 ? this.lastTop : (scroll / this.lastScroll) * this.lastTop;
  }

  scrollAt(top: number): number {
    return this.lastTop === 0 ? 0 : (top / this.lastTop) * this.lastScroll;
  }

  /** The top row that shows `row`: moved just enough if it is near, with `row` in the middle if it is far. */
  revealing(row: number, top: number): number {
    const nearest = Math.min(row, Math.max(top, row + 1 - this.visibleRows));
    const isFar = Math.abs(nearest - top) > this.visibleRows;
    return this.confined(isFar ? Math.round(row - (this.visibleRows - 1) / 2) : nearest);
  }
}
