// Photos and notes on a tree, a stand or the claim.
import { find, sheetName, standName, treesOf } from "../claim-view.js";
import { field, form, Mistake, options, sheet, showMistake } from "../dialogs.js";
import { h } from "../dom.js";
import { followPosition } from "../gps.js";
import { ACCEPT, isPicture, PICTURE_KINDS } from "../pictures.js";
import { record, viewOf } from "../state.js";
import { unsentTag } from "./parts.js";

const CAPTION_LENGTH = 200;
const FRESH_MILLISECONDS = 5 * 60 * 1000;

async function pictureBytes(file, mostBytes) {
  if (file.size > mostBytes) throw new Mistake(`${file.name} is larger than ${mostBytes / 2 ** 20} MB.`);
  const bytes = await file.arrayBuffer();
  if (!isPicture(bytes)) throw new Mistake(`${file.name} is not a ${PICTURE_KINDS} picture.`);
  return bytes;
}

// On an iPhone, a file's time is when it was picked, so only the camera's button gives a time and a place.
// Where there is no camera that button opens the files instead, and then the file's time is its own.
function justTaken(file, gps) {
  const isFresh = Math.abs(Date.now() - file.lastModified) < FRESH_MILLISECONDS;
  return isFresh ? { taken_at: new Date(file.lastModified).toISOString(), ...gps.place() } : {};
}

// `gps` is given only for the camera's button.
async function savePhotos(number, files, about, gps) {
  if (about.caption.length > CAPTION_LENGTH) {
    throw new Mistake(
      `A caption takes ${CAPTION_LENGTH} characters. Save this as a note, then add the photo.`,
      "text",
    );
  }
  const pictures = await Promise.all(
    files.map((file) => pictureBytes(file, viewOf(number).most_photo_bytes)),
  );
  for (const [index, file] of files.entries()) {
    const entry = { kind: "photo", name: file.name, ...about, ...(gps && justTaken(file, gps)) };
    await record(number, entry, pictures[index]);
  }
}

// `offered` are the subjects besides the whole claim, likeliest first: { label, stand, tree }.
export async function addEvidence(number, offered) {
  const subjects = [...offered, { label: "The whole claim" }];
  const choice = h("select", options(subjects.map(({ label }, index) => [index, label])));
  const text = h("textarea", { name: "text", rows: 3, maxlength: 4000 });
  const subject = () => ({
    stand: subjects[choice.value].stand ?? null,
    tree: subjects[choice.value].tree ?? null,
  });
  const gps = followPosition();
  const saved = await sheet("Photo or note", (done) => {
    const onchange = async ({ target }) => {
      const files = [...target.files];
      try {
        await savePhotos(number, files, { ...subject(), caption: text.value.trim() }, target.hasAttribute("capture") && gps);
        if (files.length) done(files.length > 1 ? "Photos" : "Photo");
      } catch (error) {
        showMistake(element, error);
      }
      target.value = "";
    };
    const picker = (look, label, attributes) =>
      h(
        `label.button${look}`,
        label,
        h("input.unseen", { type: "file", accept: ACCEPT, onchange, ...attributes }),
      );
    const fields = [
      offered.length > 0 && field("About", choice),
      field("Note, or the photo’s caption", text),
      h(
        "div.tools",
        picker("", "Take a photo", { capture: "environment" }),
        picker("", "Choose photos", { multiple: true }),
      ),
    ];
    const element = form(fields, "Save as a note", async (typed) => {
      if (!typed.text.trim()) throw new Mistake("Write the note first.", "text");
      await record(number, { kind: "note", ...subject(), text: typed.text.trim() });
      done("Note");
    });
    return element;
  });
  gps.stop();
  if (saved) confirmSaved(saved);
}

function confirmSaved(what) {
  const toast = h("p.toast", { role: "status", onanimationend: () => toast.remove() }, `✓ ${what} saved`);
  document.body.append(toast);
}

function subjectName(claim, row) {
  const tree = claim.trees.find(({ key }) => key === row.tree);
  const plot = tree?.plot && find(claim, "plots", tree.plot);
  const stand = find(claim, "stands", tree?.stand ?? row.stand);
  const place = plot ? sheetName(find(claim, "sheets", plot.sheet)) : stand && standName(claim, stand);
  if (!tree || !place) return place || "the claim";
  const trees = treesOf(claim, plot ? "plot" : "stand", (plot || stand).key);
  const { number } = trees.find(({ key }) => key === tree.key);
  return `${number ? `tree ${number}` : "a skipped tree"} of ${place}`;
}

export function evidenceList(claim) {
  const item = (what) => (row) => {
    const title = h("b", `${what} ${subjectName(claim, row)}`);
    return h("li.row", h("span", title, h("span.text", row.text)), unsentTag(row));
  };
  const items = [...claim.photos.map(item("Photo of")), ...claim.notes.map(item("Note on"))];
  return items.length ? h("ul.list", items) : h("p.hint", "None yet.");
}
