import { z } from 'zod';
import { fileLimits } from '../../src/roster/limits.js';
import type { SourceFile } from '../../src/roster/table.js';

/** How a file travels, in either direction. */
export interface EncodedFile {
  name: string;
  base64: string;
}

export const encodedFileSchema: z.ZodType<EncodedFile> = z.object({
  name: z.string().min(1).max(255),
  base64: z.string(),
});

export const encodeFile = ({ name, bytes }: SourceFile): EncodedFile => ({
  name,
  base64: Buffer.from(bytes).toString('base64'),
});

export const decodeFile = ({ name, base64 }: EncodedFile): SourceFile => ({
  name,
  bytes: Buffer.from(base64, 'base64'),
});

/** Room for one file at the reader's own limit, in base64, and for small ones beside it. */
export const uploadBytes = fileLimits.bytes * 1.5;
