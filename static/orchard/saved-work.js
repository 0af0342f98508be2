// Unsent work as files that the claim's page can load. Saving removes nothing from the outbox.
import { h } from "./dom.js";
import { state, unsentOf } from "./state.js";
import { fileOf } from "./store.js";

// What is beyond these goes into further files. The server takes a file with one photo of any allowed size.
const ENTRIES_A_FILE = 10_000;
const PHOTO_BYTES_A_FILE = 40 * 2 ** 20;

const base64 = (bytes) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.slice(reader.result.indexOf(",") + 1));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(new Blob([bytes]));
  });

function download(number, part, entries, photos) {
  const work = {
    format: "pecan-orchard-work",
    version: 1,
    claim: number,
    saved_by: state.owner.name,
    entries,
    photos,
  };
  const href = URL.createObjectURL(new Blob([JSON.stringify(work)], { type: "application/json" }));
  h("a", { href, download: `${number}-orchard-work-${part}.json` }).click();
}

export async function saveWork(number) {
  const unsent = unsentOf(number);
  const isPhoto = ({ kind }) => kind === "photo";
  let entries = [],
    photos = {},
    size = 0,
    part = 1;
  for (const entry of [...unsent.filter((each) => !isPhoto(each)), ...unsent.filter(isPhoto)]) {
    const bytes = isPhoto(entry) ? await fileOf(entry.id) : new ArrayBuffer(0);
    if (!bytes) continue; // sent in the meantime
    if (entries.length === ENTRIES_A_FILE || (size && size + bytes.byteLength > PHOTO_BYTES_A_FILE)) {
      download(number, part++, entries, photos);
      [entries, photos, size] = [[], {}, 0];
    }
    entries.push(entry);
    if (isPhoto(entry)) photos[entry.id] = await base64(bytes);
    size += bytes.byteLength;
  }
  download(number, part, entries, photos);
}
