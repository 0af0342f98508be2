// Search that ignores case, accents and punctuation, as `core.search` does on the server.
const PLAIN = { ø: "o", đ: "d", ð: "d", ł: "l", ħ: "h", ŧ: "t", ı: "i", æ: "ae", œ: "oe", þ: "th", ß: "ss", ς: "σ" };

function fold(text) {
  const letters = [...String(text).normalize("NFKD").toLowerCase()].map((letter) => PLAIN[letter] ?? letter);
  return letters.join("").replace(/[^\p{L}\p{N}]|[\u02b9-\u02bf]/gu, "");
}

export function matches(values, sought) {
  const folded = values.map(fold).join(" ");
  return sought.split(/\s+/).every((word) => folded.includes(fold(word)));
}
