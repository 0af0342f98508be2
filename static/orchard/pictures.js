// Whether a file is of a kind that the server reads (FORMATS in core/pictures.py), by how it starts.
const STARTS = ["\xff\xd8\xff", "\x89PNG", "II*\0", "MM\0*", "II+\0", "MM\0+", "GIF8", "BM", "\xff\x4f\xff\x51"];

export const PICTURE_KINDS = "JPEG, PNG, HEIC, TIFF, WebP, AVIF, GIF, BMP or JPEG 2000";
export const ACCEPT = "image/*,.heic,.heif,.tif,.tiff,.jp2";

export function isPicture(bytes) {
  const start = String.fromCharCode(...new Uint8Array(bytes.slice(0, 12)));
  return (
    STARTS.some((signature) => start.startsWith(signature)) ||
    /^(ftyp(hei|hev|mif1|msf1|avi[fs])|jP {2})/.test(start.slice(4)) ||
    (start.startsWith("RIFF") && start.endsWith("WEBP"))
  );
}
