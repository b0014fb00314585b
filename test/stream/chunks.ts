import fc from "fast-check";

export const RUNS = { seed: 6, numRuns: 40 };
export const chunkSizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 8 });

/** Cuts bytes into chunks of these sizes in turn. Every chunk is a view of one array, which is then overwritten. */
export async function* cut(bytes: Uint8Array, sizes: number[]) {
  const reused = new Uint8Array(Math.max(...sizes));
  for (let start = 0, i = 0; start < bytes.length; i++) {
    const part = bytes.subarray(start, start + sizes[i % sizes.length]);
    reused.set(part);
    yield reused.subarray(0, part.length);
    reused.fill(0xff);
    start += part.length;
  }
}

/** All that a stream yields, and what it then throws. */
export async function drain<T>(stream: AsyncIterable<T>) {
  const items: T[] = [];
  try {
    for await (const item of stream) items.push(item);
    return { items, error: undefined };
  } catch (error) {
    return { items, error };
  }
}

export async function collect<T>(stream: AsyncIterable<T>) {
  const { items, error } = await drain(stream);
  if (error !== undefined) throw error;
  return items;
}

export const joined = async (chunks: AsyncIterable<Uint8Array>) => Buffer.concat(await collect(chunks));
