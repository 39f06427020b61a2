// A chart has few colours, so a PNG with a palette is about a third the size of one without.
import { deflateSync } from "node:zlib";

const SIGNATURE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);
const PALETTE_SIZE = 256;
/** Colours nearer than this to a more common one share its entry. */
const NEAR = 14 ** 2;

/** Encodes RGBA pixels whose colours are multiplied by their alpha, as resvg gives them. */
export function palettePng(pixels: Buffer, width: number, height: number): Buffer {
  const colours = new Uint32Array(new Uint8Array(pixels).buffer);
  const { palette, entryOf } = choosePalette(colours);
  // Each row opens with its filter, which is none.
  const rows = Buffer.alloc((width + 1) * height);
  colours.forEach((colour, at) => (rows[at + Math.floor(at / width) + 1] = entryOf.get(colour)!));
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 3, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  const plain = palette.flatMap(([r, g, b, alpha]) =>
    [r, g, b].map((part) => alpha && Math.round((part * 255) / alpha)),
  );
  return Buffer.concat([
    SIGNATURE,
    chunk("IHDR", header),
    chunk("PLTE", Buffer.from(plain)),
    chunk("tRNS", Buffer.from(palette.map((colour) => colour[3]))),
    chunk("IDAT", deflateSync(rows, { level: 9 })),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

function choosePalette(colours: Uint32Array): { palette: Uint8Array[]; entryOf: Map<number, number> } {
  const counts = new Map<number, number>();
  for (const colour of colours) counts.set(colour, (counts.get(colour) ?? 0) + 1);
  const palette: Uint8Array[] = [];
  const entryOf = new Map<number, number>();
  for (const [colour] of [...counts].sort((a, b) => b[1] - a[1])) {
    const parts = new Uint8Array(Uint32Array.of(colour).buffer);
    const distances = palette.map((entry) => entry.reduce((sum, part, i) => sum + (part - parts[i]) ** 2, 0));
    const least = Math.min(...distances);
    const shares = least < NEAR || palette.length === PALETTE_SIZE;
    entryOf.set(colour, shares ? distances.indexOf(least) : palette.push(parts) - 1);
  }
  return { palette, entryOf };
}

function chunk(type: string, data: Buffer): Buffer {
  const framed = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  framed.writeUInt32BE(data.length);
  framed.writeUInt32BE(crc32(framed.subarray(4, -4)), framed.length - 4);
  return framed;
}

/** Node has its own only from 20.15. */
function crc32(bytes: Buffer): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}
