// Undoes Packing.cs.
import type { Numbers, Packed } from "./data";

const missing = -(2 ** 31);

export async function whole(packed: Packed, stride = 1): Promise<Int32Array> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);

  const inflated = new Response(bytes).body?.pipeThrough(new DecompressionStream("deflate"));
  const planes = new Uint8Array(await new Response(inflated).arrayBuffer());
  const count = planes.length >> 2;
  const values = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const folded = planes[i] | (planes[count + i] << 8) | (planes[2 * count + i] << 16) | (planes[3 * count + i] << 24);
    values[i] = ((folded >>> 1) ^ -(folded & 1)) + (i < stride ? 0 : values[i - stride]);
  }
  return values;
}

export async function real({ offset, step, data }: Numbers): Promise<Float64Array> {
  const counts = await whole(data);
  const values = new Float64Array(counts.length);
  for (let i = 0; i < counts.length; i++) values[i] = counts[i] === missing ? Number.NaN : offset + step * counts[i];
  return values;
}
