const SLICE_BYTES = 1 << 21;

/** As `file.arrayBuffer()`, which copies a large file in one task of a tenth of a second. */
export async function readBytes(file: File): Promise<Uint8Array> {
  const bytes = new Uint8Array(file.size);
  for (let start = 0; start < file.size; start += SLICE_BYTES) {
    bytes.set(new Uint8Array(await file.slice(start, start + SLICE_BYTES).arrayBuffer()), start);
  }
  return bytes;
}
