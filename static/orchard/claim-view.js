// A claim as the adjuster should see it: the server's pack, with the device's entries laid over it.
// An entry may already be in the pack, if its receipt was lost, so laying it over twice changes nothing.
import { plotLayout } from "./sampling.js";

const LISTS = ["stands", "sheets", "plots", "trees", "notes", "photos"];

// A stand or sheet begun on a device is known by its entry's id until the server gives it a key.
// The server's keys are numbers, which an address gives as text.
export const keyOf = (pack, reference) =>
  pack.aliases[reference] ?? (/^\d+$/.test(reference) ? Number(reference) : reference);

export const find = (claim, list, reference) =>
  claim[list].find(({ key }) => key === keyOf(claim, reference));

// What a correction or a removal says the tree was, so that the server can tell if someone else changed it.
export const marksOf = ({ condition, canopy_loss = null, diameter = null }) => ({
  condition,
  canopy_loss,
  diameter,
});

export function withEntries(pack, entries, flags = {}) {
  const rows = Object.fromEntries(
    LISTS.map((list) => [list, new Map((pack[list] ?? []).map((row) => [row.key, row]))]),
  );
  const key = (reference) => keyOf(pack, reference);
  const add = (list, id, row) =>
    rows[list].has(key(id)) || rows[list].set(key(id), { ...row, key: key(id), ...flags });
  const change = (list, id, values) => {
    const row = rows[list].get(key(id));
    if (row) rows[list].set(row.key, { ...row, ...values, ...flags });
  };
  const subject = (entry) => ({ stand: key(entry.stand), tree: entry.tree });
  const tree = (entry) => ({ ...marksOf(entry), stage: entry.stage, mirage: entry.mirage });
  const centre = ({ latitude, longitude }) => ({ latitude, longitude });
  const kinds = {
    stand: (entry) => add("stands", entry.id, { block: entry.block, name: entry.name, trees: entry.trees }),
    stand_change: (entry) => change("stands", entry.stand, { name: entry.name, trees: entry.trees }),
    tree: (entry) => add("trees", entry.uid ?? entry.id, { ...marksOf(entry), stand: key(entry.stand) }),
    correction: (entry) => change("trees", entry.tree, tree(entry)),
    removal: (entry) => rows.trees.delete(entry.tree),
    sheet({ id, block, name, acres, count_all }) {
      const layout = count_all ? null : plotLayout(pack, Number(acres));
      add("sheets", id, { block, name, acres, layout });
      if (!layout) add("plots", id, { sheet: key(id), number: 1 });
    },
    plot(entry) {
      const numbers = [...rows.plots.values()]
        .filter(({ sheet }) => sheet === key(entry.sheet))
        .map((plot) => plot.number);
      add("plots", entry.id, {
        sheet: key(entry.sheet),
        number: Math.max(0, ...numbers) + 1,
        ...centre(entry),
      });
    },
    plot_centre: (entry) => change("plots", entry.plot, centre(entry)),
    plot_removal: (entry) => rows.plots.delete(entry.plot),
    plot_tree: (entry) => add("trees", entry.uid ?? entry.id, { ...tree(entry), plot: key(entry.plot) }),
    note: (entry) => add("notes", entry.id, { ...subject(entry), text: entry.text }),
    photo: (entry) => add("photos", entry.id, { ...subject(entry), text: entry.caption }),
  };
  for (const entry of entries) kinds[entry.kind]?.(entry);
  return { ...pack, ...Object.fromEntries(LISTS.map((list) => [list, [...rows[list].values()]])) };
}

// Leaves out what hangs on a stage-block or a sheet that has since been removed.
export function claimView(pack, unsent) {
  const claim = withEntries(withEntries(pack, pack.held, { held: true }), unsent, { unsent: true });
  const stands = claim.stands.filter((stand) => blockOf(claim, stand));
  return { ...claim, stands, plots: claim.plots.filter((plot) => find(claim, "sheets", plot.sheet)) };
}

export const blockOf = (claim, stand) => claim.blocks.find(({ id }) => id === stand.block);
export const standName = (claim, stand) => `${blockOf(claim, stand).field_id} · ${stand.name}`;
export const sheetName = (sheet) => `Block ${sheet.block} · ${sheet.name}`;
export const inSample = (tree) => tree.condition !== "uninsurable";

// As on the printed worksheet: numbers run on from plot to plot, and a mirage tree is listed twice.
function numbersBefore(claim, key) {
  const { sheet, number } = find(claim, "plots", key) ?? {};
  const earlier = claim.plots.filter((plot) => plot.sheet === sheet && plot.number < number);
  const keys = new Set(earlier.map((plot) => plot.key));
  const trees = claim.trees.filter((tree) => keys.has(tree.plot) && inSample(tree));
  return trees.length + trees.filter((tree) => tree.mirage).length;
}

// The trees of a stand or a plot. An uninsurable tree is marked, but takes no number in the sample.
export function treesOf(claim, place, key) {
  let count = place === "plot" ? numbersBefore(claim, key) : 0;
  const own = claim.trees.filter((tree) => tree[place] === key);
  return own.map((tree) => ({ ...tree, number: inSample(tree) ? ++count : null }));
}
