import type { Colour, Palette } from './palette';

/** In CSS pixels. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface TextStyle {
  readonly colour: Colour;
  readonly align?: 'left' | 'center';
  readonly size?: number;
  readonly weight?: number;
  /** Text that is wider is left out. */
  readonly room?: number;
  /** Clears lines from behind the letters. */
  readonly backed?: boolean;
}

const HATCH_PITCH = 5;
const BACKING_MARGIN = 2;
const FEWEST_LETTERS = 4;
const DEFAULT_TEXT_SIZE = 10;
const MOST_MEASURED_TEXTS = 2000;

const textWidths = new Map<string, number>();

/** Draws in CSS pixels and the theme's colours, with edges on whole device pixels. */
export class Painter {
  private font = '';

  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly palette: Palette,
    readonly width: number,
    readonly height: number,
    private readonly pixelRatio: number,
  ) {
    context.textBaseline = 'middle';
    context.lineJoin = 'round';
  }

  /** About one CSS pixel, in whole device pixels. */
  get hairline(): number {
    return Math.max(1, Math.floor(this.pixelRatio)) / this.pixelRatio;
  }

  snap(position: number): number {
    return Math.round(position * this.pixelRatio) / this.pixelRatio;
  }

  /** Never thinner than one device pixel. */
  fill(colour: Colour, { left, top, width, height }: Box, opacity = 1): void {
    const { context } = this;
    const x = this.snap(left);
    const y = this.snap(top);
    const thinnest = 1 / this.pixelRatio;
    const before = context.globalAlpha;
    context.globalAlpha = before * opacity;
    context.fillStyle = this.palette[colour];
    context.fillRect(
      x,
      y,
      Math.max(thinnest, this.snap(left + width) - x),
      Math.max(thinnest, this.snap(top + height) - y),
    );
    context.globalAlpha = before;
  }

  frame(colour: Colour, { left, top, width, height }: Box, thickness = 1): void {
    this.fill(colour, { left, top, width, height: thickness });
    this.fill(colour, { left, top: top + height - thickness, width, height: thickness });
    this.fill(colour, { left, top, width: thickness, height });
    this.fill(colour, { left: left + width - thickness, top, width: thickness, height });
  }

  /** Diagonal lines, which rise to the right unless `falling`. */
  hatch(colour: Colour, box: Box, falling = false): void {
    const { left, top, width, height } = box;
    const path = new Path2D();
    const end = Math.min(left + width, this.width);
    for (let x = Math.floor((Math.max(0, left) - height) / HATCH_PITCH) * HATCH_PITCH; x < end; x += HATCH_PITCH) {
      path.moveTo(x, falling ? top : top + height);
      path.lineTo(x + height, falling ? top + height : top);
    }
    this.clipped(box, () => this.stroke(colour, path));
  }

  stroke(colour: Colour, path: Path2D, width = 1, dashes: number[] = []): void {
    this.context.strokeStyle = this.palette[colour];
    this.context.lineWidth = width;
    this.context.setLineDash(dashes);
    this.context.stroke(path);
  }

  shape(colour: Colour, path: Path2D): void {
    this.context.fillStyle = this.palette[colour];
    this.context.fill(path, 'evenodd');
  }

  faded(opacity: number, draw: () => void): void {
    const before = this.context.globalAlpha;
    this.context.globalAlpha = before * opacity;
    draw();
    this.context.globalAlpha = before;
  }

  clipped({ left, top, width, height }: Box, draw: () => void): void {
    const { context, font } = this;
    context.save();
    context.beginPath();
    context.rect(this.snap(left), this.snap(top), this.snap(left + width) - this.snap(left), this.snap(height));
    context.clip();
    draw();
    context.restore();
    this.font = font;
  }

  measure(text: string, { size = DEFAULT_TEXT_SIZE, weight = 500 }: Omit<TextStyle, 'colour'> = {}): number {
    const font = `${weight} ${size}px ${this.palette.font}`;
    if (font !== this.font) this.context.font = this.font = font;
    if (textWidths.size > MOST_MEASURED_TEXTS) textWidths.clear();
    const width = textWidths.get(font + text) ?? this.context.measureText(text).width;
    textWidths.set(font + text, width);
    return width;
  }

  /** The text, or as much of it as fits before an ellipsis; empty if that is too little to read. */
  shortened(text: string, room: number, style: TextStyle): string {
    if (this.measure(text, style) <= room) return text;
    for (let length = text.length - 1; length >= FEWEST_LETTERS; length--) {
      const start = `${text.slice(0, length).trimEnd()}…`;
      if (this.measure(start, style) <= room) return start;
    }
    return '';
  }

  /** `middle` is the height of the text's centre. Returns its width, or 0 if it had no room. */
  text(text: string, x: number, middle: number, style: TextStyle): number {
    const width = this.measure(text, style);
    if (width === 0 || width > (style.room ?? Infinity)) return 0;
    const { context } = this;
    const left = this.snap(style.align === 'center' ? x - width / 2 : x);
    const y = this.snap(middle + 0.5);
    if (style.backed) {
      const height = (style.size ?? DEFAULT_TEXT_SIZE) + BACKING_MARGIN;
      this.fill('surface', {
        left: left - BACKING_MARGIN,
        top: y - height / 2,
        width: width + 2 * BACKING_MARGIN,
        height,
      });
    }
    context.fillStyle = this.palette[style.colour];
    context.fillText(text, left, y);
    return width;
  }
}

export function polygon(...points: [number, number][]): Path2D {
  const path = new Path2D();
  for (const [x, y] of points) path.lineTo(x, y);
  path.closePath();
  return path;
}

/** The same box with another height, about the same middle. */
export function withHeight(box: Box, height: number): Box {
  return { ...box, top: box.top + (box.height - height) / 2, height };
}

export function middleOf({ top, height }: Box): number {
  return top + height / 2;
}
