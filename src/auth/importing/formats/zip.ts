import { promisify } from 'node:util';
import { inflateRaw } from 'node:zlib';
import { PosternError } from '../../../base/errors.js';

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1');
const ZIP64_LOCATOR = 0x07064b50;
const DEFLATED = 8;
const MAX_PARTS = 1000;

/**
 * The spreadsheet reader unpacks whatever it is given, so the archive is measured first: by the sizes in its
 * directory, and then by unpacking each part no further than its size. A damaged archive throws a plain error.
 */
export async function refuseZipBomb(zip: Buffer, maxBytes: number): Promise<void> {
  const end = zip.lastIndexOf(END_OF_DIRECTORY, -22);
  // A second directory could tell the reader something other than what is measured here.
  if (zip.readUInt32LE(end - 20) === ZIP64_LOCATOR) throw new Error('ZIP64');
  const parts = zip.readUInt16LE(end + 8);
  let [at, total] = [zip.readUInt32LE(end + 16), 0];
  for (let part = 0; part < parts; part += 1) {
    const [packed, size, header] = [
      zip.readUInt32LE(at + 20),
      zip.readUInt32LE(at + 24),
      zip.readUInt32LE(at + 42),
    ];
    total += Math.max(size, packed);
    if (total > maxBytes || parts > MAX_PARTS)
      throw new PosternError('import_sheet_too_large', { field: 'file' });
    if (zip.readUInt16LE(at + 10) === DEFLATED) {
      const data = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
      await promisify(inflateRaw)(zip.subarray(data, data + packed), { maxOutputLength: size + 1 });
    }
    at += 46 + zip.readUInt16LE(at + 28) + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
  }
}
