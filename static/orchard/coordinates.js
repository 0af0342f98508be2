// Coordinates as typed or pasted, in degrees north and west. Reads what appraisals/coordinates.py reads.
const MILES_A_DEGREE = 69.09;
const IN_LINKS = [/!3d(-?[\d.]+)!4d(-?[\d.]+)/, /(-?\d{1,3}\.\d{3,})\D+?(-?\d{1,3}\.\d{3,})/];
const SPELLINGS = [
  [/\p{Cf}/gu, ""],
  [/[−–—‐‑]/g, "-"],
  [/\b(?:LAT(?:ITUDE)?|LONG?(?:ITUDE)?|LNG|POINT|GPS)\b\.?|DEG(?:REES)?|MIN(?:UTES)?|SEC(?:ONDS)?/g, " "],
  [/(NOR|SOU)TH|(WE|EA)ST/g, (word) => word[0]],
  [/(\d) ?D ?(\d+) ?M ?([\d.]+) ?S/g, "$1 $2 $3 "],
  [/(\d)[DM-]/g, "$1 "],
  [/[°º˚*′″'‘’´`"“”:=,;/()[\]{}+]/g, " "],
  [/[NSEW]/g, " $& "],
  [/- +/g, "-"],
];

function wordsOf(text) {
  const pointed = text.includes(".") ? text : text.replace(/(\d),(?=\d)/g, "$1.");
  const plain = SPELLINGS.reduce((soFar, spelling) => soFar.replace(...spelling), pointed.toUpperCase());
  return plain.match(/\S+/g) ?? [];
}

function degrees(words, hemisphere) {
  const typed = words.join(" ").replace(new RegExp(`^${hemisphere} | ${hemisphere}$`, "g"), "");
  const parts = (hemisphere === "W" ? typed.replace(/^-/, "") : typed).split(" ");
  const readable = /^(\d{1,3} ){0,2}\d{1,3}(\.\d+)?$/.test(parts.join(" "));
  if (!readable || parts.slice(1).some((part) => part >= 60)) return null;
  return parts.reduce((sum, part, place) => sum + part / 60 ** place, 0).toFixed(6);
}

// Null if it cannot be read.
export const readDegrees = (text, hemisphere) => degrees(wordsOf(text), hemisphere);

function fromLink(link) {
  const plain = link.replace(/%([0-9a-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  const both = IN_LINKS.map((pattern) => plain.match(pattern)).find(Boolean)?.slice(1).join(" ");
  // In a link, a longitude with no sign is east.
  return both?.includes("-") ? both : "";
}

// Both coordinates, if the text has both.
export function readPair(text) {
  const words = wordsOf(/^\s*(https?:|geo:|www\.)/i.test(text) ? fromLink(text) : text);
  if (degrees(words, "N") || degrees(words, "W") || words.length > 8) return null;
  const halves = words.slice(1).map((_, n) => [words.slice(0, n + 1), words.slice(n + 1)]);
  const numbers = (half) => half.filter((word) => /\d/.test(word)).length;
  for (const [north, west] of [...halves, ...halves.map(([first, second]) => [second, first])]) {
    const [latitude, longitude] = [degrees(north, "N"), degrees(west, "W")];
    if (latitude && longitude && numbers(north) === numbers(west)) return { latitude, longitude };
  }
  return null;
}

function milesFrom({ bounds: [west, south, east, north] }, latitude, longitude) {
  const across = Math.max(west + longitude, -longitude - east, 0) * Math.cos((south * Math.PI) / 180);
  return MILES_A_DEGREE * Math.hypot(across, Math.max(south - latitude, latitude - north, 0));
}

// Measures from the box around the county. The server, which has its outline, asks again if it must.
export function whyDoubtful(county, centre) {
  const [latitude, longitude] = [Number(centre.latitude), Number(centre.longitude)];
  if (!county || !centre.latitude || milesFrom(county, latitude, longitude) <= county.far_miles) return "";
  const swapped = milesFrom(county, longitude, latitude) <= county.far_miles;
  return `This place is far from ${county.name}.${swapped ? " The latitude and longitude may be swapped." : ""}`;
}
