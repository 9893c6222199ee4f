import { fileLimits, tooLarge } from '../../../../src/roster/limits.js';
import type { EncodedFile } from '../../encoded-file.js';

export function saveBlob(name: string, blob: Blob): void {
  const url = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

export function saveFile({ name, base64 }: EncodedFile): void {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  saveBlob(name, new Blob([bytes], { type: 'application/octet-stream' }));
}

export async function readFile(file: File): Promise<EncodedFile> {
  if (file.size > fileLimits.bytes) throw tooLarge(file.name, 'bytes');
  const dataUrl = await new Promise<string>((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(new Error(`${file.name} could not be read. Choose it again.`));
    reader.readAsDataURL(file);
  });
  return { name: file.name, base64: dataUrl.split(',')[1] ?? '' };
}
