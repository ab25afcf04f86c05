export type NumberArray = Uint8Array | Int8Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** A copy of a typed-array column with another capacity. */
export function resized<Column extends NumberArray>(column: Column, capacity: number): Column {
  const copy = new (column.constructor as new (length: number) => Column)(capacity);
  copy.set(capacity < column.length ? column.subarray(0, capacity) : column);
  return copy;
}

/** A column of the same type as `like`, in a part of a buffer. */
export function columnIn<Column extends NumberArray>(
  buffer: ArrayBuffer,
  byteOffset: number,
  length: number,
  like: Column,
): Column {
  const type = like.constructor as new (buffer: ArrayBuffer, byteOffset: number, length: number) => Column;
  return new type(buffer, byteOffset, length);
}

/** The first index below `length` whose value is at least `value`, in an ascending column. */
export function lowerBound(column: ArrayLike<number>, length: number, value: number): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (column[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first index below `length` that passes a test which all later ones pass too; `length` if none does. */
export function firstWhere(length: number, passes: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The indices of a column by rising value; equal values keep their order. Quick where few are behind an earlier one. */
export function sortedIndices(column: Int32Array): Int32Array {
  const sorted = new Int32Array(column.length);
  const late: number[] = [];
  let onTime = 0;
  for (let index = 0, highest = column[0]; index < column.length; index++) {
    if (column[index] < highest) {
      late.push(index);
    } else {
      highest = column[index];
      sorted[onTime++] = index;
    }
  }

  // The late ones are merged in from the end, where there is room.
  late.sort((first, second) => column[first] - column[second]);
  for (let left = late.length; left > 0;) {
    const place = onTime + left - 1;
    const isOnTimeLast = onTime > 0 && column[sorted[onTime - 1]] > column[late[left - 1]];
    sorted[place] = isOnTimeLast ? sorted[--onTime] : late[--left];
  }
  return sorted;
}
